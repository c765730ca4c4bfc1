using System.Security.Cryptography;
using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Testing;

internal sealed record AwsCall(string Service, string Operation, JsonObject Input);

public enum Fate
{
    Succeeds,
    Fails,
    RollsBack,
}

/// <summary>
/// One application, one bucket and one log stream, which behave as AWS's documents say. An
/// operation stays under way for <see cref="Polls"/> descriptions. <see cref="FakeAwsServer"/>
/// serves it to the real CLI.
/// </summary>
internal sealed class FakeAws : IAws
{
    public const string Bucket = "code-bucket";
    public const string Role = "arn:aws:iam::123456789012:role/flink";
    public const string LogStream =
        "arn:aws:logs:eu-west-1:123456789012:log-group:/flink/app:log-stream:main";

    private const string DriverLogger = "org.apache.flink.client.python.PythonDriver";
    private const string CodeError =
        "CodeError.InvalidApplicationCode: Python process exits with code: 1\n\tat x";

    private readonly Queue<Action> _pending = [];
    private JsonObject _operation = [];

    public string Region => "eu-west-1";

    public string? BucketLocation { get; set; } = "eu-west-1";

    /// <summary>The <c>ApplicationDetail</c>, or null.</summary>
    public JsonObject? Application { get; private set; }

    public JsonObject Configuration =>
        Application!["ApplicationConfigurationDescription"]!.AsObject();

    public Dictionary<string, byte[]> Objects { get; } = [];

    public List<AwsCall> Calls { get; } = [];

    /// <summary>The operations that changed something, or tried to.</summary>
    public IEnumerable<string> Writes =>
        Calls
            .Select(call => call.Operation)
            .Where(name => name.Split('-')[0] is not ("describe" or "get" or "filter"));

    public Fate Fate { get; set; }

    public int Polls { get; set; } = 1;

    /// <summary>What the script prints.</summary>
    public List<string> DriverLines { get; } = [];

    /// <summary>Sees each operation first, and may refuse it or change things.</summary>
    public Action<string>? Before { get; set; }

    public JsonObject LastInput(string operation) =>
        Calls.Last(call => call.Operation == operation).Input;

    /// <summary>As an edit in the console does.</summary>
    public void NewVersion()
    {
        var version = ((int?)Application!["ApplicationVersionId"] ?? 0) + 1;
        Application["ApplicationVersionId"] = version;
        Application["ConditionalToken"] = $"token{version}";
    }

    public Task<string?> UploadAsync(
        CodeObject code,
        CodeLocation location,
        CancellationToken cancellation
    )
    {
        var content = File.ReadAllBytes(code.Path);
        var checksum = Convert.ToBase64String(Convert.FromHexString(code.Sha256));
        return Task.FromResult<string?>(Put(location.Bucket, location.Key, content, checksum));
    }

    public string Put(string bucket, string key, byte[] content, string checksum)
    {
        Record(new("s3api", "put-object", new() { ["Bucket"] = bucket, ["Key"] = key }));
        Assert.Equal(Convert.ToBase64String(SHA256.HashData(content)), checksum);
        Objects[$"{bucket}/{key}"] = content;
        return $"object{Objects.Count}";
    }

    public Task<JsonNode> CallAsync(
        string service,
        string operation,
        JsonObject input,
        CancellationToken cancellation
    )
    {
        input = input.DeepClone().AsObject();
        Record(new(service, operation, input));
        JsonNode answer = operation switch
        {
            "get-bucket-location" when input.Text("Bucket") != Bucket => throw Refusal(
                "NoSuchBucket",
                "The specified bucket does not exist"
            ),
            "get-bucket-location" => new JsonObject { ["LocationConstraint"] = BucketLocation },
            "filter-log-events" => new JsonObject
            {
                ["events"] = DriverLines.Select(LogEvent).ToJsonArray(),
            },
            "create-application" => Create(input),
            _ when Application is null => throw Refusal(
                "ResourceNotFoundException",
                "The application does not exist."
            ),
            "describe-application" => Describe(),
            "describe-application-operation" => new JsonObject
            {
                ["ApplicationOperationInfoDetails"] = _operation.DeepClone(),
            },
            "start-application" => Begin("STARTING", "RUNNING", () =>
                Merge(
                    Configuration,
                    new() { ["RunConfiguration"] = input["RunConfiguration"]!.DeepClone() }
                )
            ),
            _ => Update(input),
        };
        return Task.FromResult(answer);
    }

    private static JsonObject LogEvent(string line) =>
        new()
        {
            ["message"] = new JsonObject
            {
                ["logger"] = DriverLogger,
                ["message"] = line,
            }.ToJsonString(),
        };

    /// <summary>Writes a request's members under the names that a description gives them.</summary>
    private static void Merge(JsonObject description, JsonObject request)
    {
        foreach (var (written, value) in request)
        {
            var name = written.EndsWith("Update", StringComparison.Ordinal)
                ? written[..^"Update".Length]
                : written;
            name = name switch
            {
                "EnvironmentProperties" or "EnvironmentPropertyUpdates" =>
                    "EnvironmentPropertyDescriptions",
                "PropertyGroups" => "PropertyGroupDescriptions",
                "S3ContentLocation" => "S3ApplicationCodeLocationDescription",
                "VpcConfigurations" or "VpcConfigurationUpdates" or "VpcConfiguration" =>
                    "VpcConfigurationDescriptions",
                "CloudWatchLoggingOptions"
                or "CloudWatchLoggingOptionUpdates"
                or "CloudWatchLoggingOption" => "CloudWatchLoggingOptionDescriptions",
                "SubnetIdUpdates" or "SecurityGroupIdUpdates" => name[..^"Updates".Length] + "s",
                _ => value is JsonObject ? name + "Description" : name,
            };
            if (name is "VpcConfigurationDescriptions" or "CloudWatchLoggingOptionDescriptions")
            {
                var only = new JsonObject { [name[..^"Descriptions".Length] + "Id"] = "1.1" };
                Merge(only, (value as JsonObject) ?? value![0]!.AsObject());
                description[name] = new JsonArray(only);
            }
            else if (value is JsonObject section)
            {
                Merge((description[name] ??= new JsonObject()).AsObject(), section);
            }
            else
            {
                description[name] = value?.DeepClone();
            }
        }
    }

    private AwsException Refusal(string code, string message) =>
        new(Calls[^1].Operation, code, message);

    private void Record(AwsCall call)
    {
        Calls.Add(call);
        Before?.Invoke(call.Operation);
    }

    private JsonObject Describe()
    {
        if (_pending.TryDequeue(out var step))
        {
            step();
        }

        return new() { ["ApplicationDetail"] = Application!.DeepClone() };
    }

    private JsonObject Create(JsonObject input)
    {
        var configuration = input["ApplicationConfiguration"]!["ApplicationCodeConfiguration"]!;
        var code = configuration["CodeContent"]!["S3ContentLocation"];
        Assert.Null(Application);
        Assert.Contains(
            $"{code.Text("BucketARN")!.Split(':')[^1]}/{code.Text("FileKey")}",
            Objects.Keys
        );
        Application = new() { ["ApplicationStatus"] = "READY" };
        Merge(Application, input);
        NewVersion();
        return Describe();
    }

    private JsonObject Update(JsonObject input)
    {
        if (input.Text("ConditionalToken") != Application.Text("ConditionalToken"))
        {
            throw Refusal("ConcurrentModificationException", "The conditional token is stale.");
        }

        var status = Application.Text("ApplicationStatus")!;
        Assert.True(
            status is "RUNNING" || (status is "READY" && input["RunConfigurationUpdate"] is null),
            $"The application is {status}."
        );
        return Begin("UPDATING", status, () =>
        {
            Configuration.Remove("RunConfigurationDescription");
            foreach (var (name, value) in input)
            {
                Merge(
                    name is "RunConfigurationUpdate" or "VpcConfiguration"
                        ? Configuration
                        : Application!,
                    new() { [name] = value!.DeepClone() }
                );
            }

            NewVersion();
        });
    }

    private JsonObject Begin(string busy, string done, Action change)
    {
        var before = Application!.DeepClone().AsObject();
        change();
        Application!["ApplicationStatus"] = busy;
        _operation = new() { ["OperationStatus"] = "IN_PROGRESS" };
        Enumerable.Range(0, Polls).ToList().ForEach(_ => _pending.Enqueue(() => { }));
        _pending.Enqueue(() => End(done, before));
        return new()
        {
            ["OperationId"] = "operation1",
            ["ApplicationDetail"] = Application.DeepClone(),
        };
    }

    private void End(string done, JsonObject before)
    {
        var failure = new JsonObject
        {
            ["ErrorInfo"] = new JsonObject { ["ErrorString"] = CodeError },
        };
        if (Fate == Fate.RollsBack)
        {
            var failed = (int)Application!["ApplicationVersionId"]!;
            before["ApplicationVersionRolledBackFrom"] = failed;
            before["ApplicationVersionId"] = failed;
            failure["RollbackOperationId"] = "operation2";
            Application = before;
            NewVersion();
        }

        Application!["ApplicationStatus"] = Fate == Fate.Fails ? "READY" : done;
        _operation =
            Fate == Fate.Succeeds
                ? new() { ["OperationStatus"] = "SUCCESSFUL" }
                : new() { ["OperationStatus"] = "FAILED", ["OperationFailureDetails"] = failure };
    }
}
