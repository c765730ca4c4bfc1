using System.Globalization;

namespace PyFlink.Testing;

/// <summary>
/// A real Kafka broker on loopback. A topic is made at its first use, with two partitions.
/// Without the shared folder and the engines the test is skipped.
/// </summary>
internal sealed class KafkaBroker : IAsyncDisposable
{
    // The broker's jars lack Kafka's console tools.
    private const string Client = """
        import java.nio.file.*;
        import java.time.Duration;
        import java.util.*;
        import org.apache.kafka.clients.consumer.*;
        import org.apache.kafka.clients.producer.*;
        import org.apache.kafka.common.serialization.*;

        public class Client {
            public static void main(String[] args) throws Exception {
                Map<String, Object> settings = new HashMap<>(Map.of("bootstrap.servers", args[0]));
                if (args[1].equals("follow")) {
                    follow(settings, args[2]);
                } else {
                    var values = Files.readAllLines(Path.of(args[3]));
                    send(settings, args[2], values, args[1].equals("repeat"));
                }
            }

            static void send(Map<String, Object> settings, String topic, List<String> values,
                    boolean repeat) throws Exception {
                var text = new StringSerializer();
                try (var producer = new KafkaProducer<>(settings, text, text)) {
                    producer.partitionsFor(topic);
                    do {
                        for (var value : values) {
                            producer.send(new ProducerRecord<>(topic, 0, null, value)).get();
                        }
                        Thread.sleep(repeat ? 500 : 0);
                    } while (repeat);
                }
            }

            static void follow(Map<String, Object> settings, String topic) {
                settings.put("group.id", UUID.randomUUID().toString());
                settings.put("auto.offset.reset", "earliest");
                var text = new StringDeserializer();
                var consumer = new KafkaConsumer<>(settings, text, text);
                consumer.subscribe(List.of(topic));
                while (true) {
                    for (var record : consumer.poll(Duration.ofSeconds(1))) {
                        System.out.println(record.value());
                    }
                }
            }
        }
        """;

    private readonly RealEngine _engine;
    private readonly TempFolder _folder = new();
    private readonly RunningProcess _process;

    private KafkaBroker(RealEngine engine, string script)
    {
        _engine = engine;
        var port = FreePort.Find(count: 2).ToString(CultureInfo.InvariantCulture);
        Address = $"127.0.0.1:{port}";
        _folder.Write("Client.java", Client);
        _folder.Write("broker.log", "");
        _process = new(
            new(Machine.Current(), engine.Python, [script, _folder.Path, port])
            {
                Variables = new Dictionary<string, string?> { ["JAVA_HOME"] = engine.JavaHome },
            }
        );
    }

    /// <summary>The value for <c>bootstrap.servers</c>.</summary>
    public string Address { get; }

    /// <summary>What the broker has logged so far.</summary>
    public string Log => _folder.Read("broker.log");

    public static async Task<KafkaBroker> StartAsync()
    {
        // Kafka needs the Java 17 of this engine.
        var broker = new KafkaBroker(RealEngine.Flink2, RealInputs.Shared("tools/start-kafka"));
        try
        {
            await broker._process.WaitUntilAsync(() =>
                broker.Log.Contains("Kafka Server started", StringComparison.Ordinal)
            );
            return broker;
        }
        catch
        {
            await broker.DisposeAsync();
            throw;
        }
    }

    /// <summary>Puts one-line records on a topic, in order. With none, it only makes it.</summary>
    public Task SendAsync(string topic, params IEnumerable<string> values) =>
        Command("send", topic, FileOf(values)).SucceedAsync();

    /// <summary>A producer that sends these records again and again.</summary>
    public RunningProcess Repeat(string topic, params IEnumerable<string> values) =>
        new(Command("repeat", topic, FileOf(values)));

    /// <summary>A consumer that prints every record of a topic, from the first.</summary>
    public RunningProcess Follow(string topic) => new(Command("follow", topic));

    public async ValueTask DisposeAsync()
    {
        await _process.DisposeAsync();
        _folder.Dispose();
    }

    private string FileOf(IEnumerable<string> values) =>
        _folder.Write($"{Guid.NewGuid()}.txt", string.Concat(values.Select(value => value + "\n")));

    private ChildProcess Command(params string[] arguments) =>
        new(
            Machine.Current(),
            Path.Combine(_engine.JavaHome, "bin", "java"),
            [
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dfile.encoding=UTF-8",
                "-Dlog4j2.level=OFF",
                "-cp",
                RealInputs.Shared("data/real/kafka-broker") + "/*",
                _folder["Client.java"],
                Address,
                .. arguments,
            ]
        );
}
