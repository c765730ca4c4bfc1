using System.Text;

namespace PyFlink.Testing;

/// <summary>
/// Feeds a parser seeded mutations of sound samples. Each must end in a result or a coded
/// diagnostic.
/// </summary>
internal static class Fuzz
{
    private static readonly byte[][] Extremes =
    [
        [0],
        [0xFF],
        [0x7F],
        [0x80],
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
    ];

    private static readonly char[][] Oddities =
    [
        .. new[]
        {
            "\0",
            "\n",
            "\r",
            "\\",
            "'",
            "\"",
            "\t",
            "é",
            "İ",
            "٣",
            "\uD83D",
            "99999999999999999999",
        }.Select(text => text.ToCharArray()),
    ];

    public static void Bytes(
        IReadOnlyList<byte[]> samples,
        Action<byte[]> parse,
        int quick = 1_000,
        int thorough = 200_000
    ) =>
        Run(
            samples,
            Extremes,
            parse,
            Convert.ToBase64String,
            CurrentTest.Iterations(quick, thorough)
        );

    public static void Text(
        IReadOnlyList<string> samples,
        Action<string> parse,
        int quick = 2_000,
        int thorough = 300_000
    ) =>
        Run(
            [.. samples.Select(sample => sample.ToCharArray())],
            Oddities,
            text => parse(new(text)),
            text => new StringBuilder().Append(text).Replace("\n", "\\n").ToString(),
            CurrentTest.Iterations(quick, thorough)
        );

    private static void Run<T>(
        IReadOnlyList<T[]> samples,
        T[][] oddities,
        Action<T[]> parse,
        Func<T[], string> show,
        int iterations
    )
    {
        for (var seed = 0; seed < iterations; seed++)
        {
            CurrentTest.Cancellation.ThrowIfCancellationRequested();
            var random = new Random(seed);
            var input = samples[random.Next(samples.Count)];
            for (var edits = random.Next(1, 5); edits > 0; edits--)
            {
                var donor = samples[random.Next(samples.Count)];
                var piece =
                    random.Next(2) == 0
                        ? oddities[random.Next(oddities.Length)]
                        : [.. donor.Skip(random.Next(donor.Length + 1)).Take(random.Next(1, 9))];
                input = Mutate(input, piece, random);
            }

            try
            {
                parse(input);
            }
            catch (Exception exception) when (exception is not OperationCanceledException)
            {
                Assert.True(
                    exception is DiagnosticException,
                    $"Seed {seed}, input {show(input)}\n{exception}"
                );
            }
        }
    }

    private static T[] Mutate<T>(T[] input, T[] piece, Random random)
    {
        var at = random.Next(input.Length + 1);
        return random.Next(20) switch
        {
            < 10 => [.. input[..at], .. piece, .. input.Skip(at + piece.Length)],
            < 14 => [.. input[..at], .. piece, .. input[at..]],
            < 18 => [.. input[..at], .. input.Skip(at + piece.Length)],
            18 => input[..at],
            _ =>
            [
                .. input[..at],
                .. Enumerable.Repeat(piece, 3_000).SelectMany(each => each),
                .. input[at..],
            ],
        };
    }
}
