using System.Buffers;
using System.Text;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Engines.Flink.Rules.Zip;

/// <summary>No secret goes into a zip that anyone with access to the bucket can read. A message never repeats the secret.</summary>
internal static class SecretCheck
{
    /// <summary>How much of a file is searched. Keys live in small files.</summary>
    private const int Searched = 1 << 20;

    private const int KeyIdLength = 20;

    private static readonly SearchValues<byte> InKeyId = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"u8
    );
    private static readonly SearchValues<byte> InBase64 = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8
    );

    public static void Run(Application application)
    {
        foreach (var file in application.OwnFiles.FindAll(file => !ClassPath.IsJar(file)))
        {
            application.Cancellation.ThrowIfCancellationRequested();
            if (
                (ByName(Path.GetFileName(file.Name)) ?? ByContent(application.Detach(file))) is
                { } secret
            )
            {
                var location = new Location(application.PathOf(file), secret.Line);
                var warning = Problems.SecretInZip.At(
                    location,
                    $"{secret.What} is about to ship in the zip.",
                    "Leave it out. Give the application's role the access, or have the job read the secret from Secrets Manager."
                );
                application.Report(
                    file == application.Entry
                        ? application.EntryMap?.Translate(warning) ?? warning
                        : warning
                );
            }
        }
    }

    private static Secret? ByName(string name) =>
        name.ToLowerInvariant().Split('.') switch
        {
            [.., "example" or "sample" or "template" or "dist"]
            or [.., "example" or "sample", "env"] => null,
            ["", "env", ..] or [_, .., "env"] => new("A file of environment variables"),
            ["", "netrc"] or ["", "pypirc"] or ["", "git-credentials"] => new(
                "A file of passwords"
            ),
            [.., "p12" or "pfx" or "jks" or "keystore"]
                when !name.Contains("trust", StringComparison.OrdinalIgnoreCase)
                    && !name.Contains("cacerts", StringComparison.OrdinalIgnoreCase) => new(
                "A key store"
            ),
            _ => null,
        };

    private static Secret? ByContent(PackedFile file)
    {
        var start = file.ReadStart(Searched);
        ReadOnlySpan<byte> text = TextFile.DetectEncoding(start) is UnicodeEncoding wide
            ? Encoding.Convert(Encoding.GetEncoding(wide.CodePage), Encoding.UTF8, start)
            : start;
        return text[..Math.Min(text.Length, 4096)].Contains((byte)0)
            ? null
            : Find(text, "PRIVATE KEY-----"u8, IsPrivateKey, "A private key")
                ?? Find(text, "AKIA"u8, IsKeyId, "An AWS access key")
                ?? Find(text, "ASIA"u8, IsKeyId, "An AWS access key")
                ?? Find(text, "secret_access_key"u8, IsSecretKey, "An AWS secret key")
                ?? Find(text, "SECRET_ACCESS_KEY"u8, IsSecretKey, "An AWS secret key")
                ?? Find(
                    text,
                    "\naws_secret_access_key"u8,
                    (_, _) => Path.GetFileName(file.Name) == "credentials",
                    "AWS's credentials file"
                );
    }

    private static Secret? Find(
        ReadOnlySpan<byte> text,
        ReadOnlySpan<byte> mark,
        Func<ReadOnlySpan<byte>, int, bool> confirms,
        string what
    )
    {
        for (
            var from = 0;
            text[from..].IndexOf(mark) is >= 0 and var found;
            from += found + mark.Length
        )
        {
            if (confirms(text, from + found))
            {
                return new(what, text[..(from + found + mark.Length)].Count((byte)'\n') + 1);
            }
        }

        return null;
    }

    /// <summary>A key's own file starts with the heading. Code that merely looks for the heading has no key after it.</summary>
    private static bool IsPrivateKey(ReadOnlySpan<byte> text, int at) =>
        text[Math.Max(0, at - 24)..at].IndexOf("-----BEGIN "u8) >= 0
        && (
            text.TrimStart(" \r\n"u8).StartsWith("-----BEGIN "u8)
            || LongestRun(text[at..Math.Min(text.Length, at + 200)]) >= 40
        );

    private static bool IsKeyId(ReadOnlySpan<byte> text, int at) =>
        (at == 0 || !InBase64.Contains(text[at - 1]))
        && RunAt(text[at..]) == KeyIdLength
        && text.Slice(at, KeyIdLength) is var id
        && !id.ContainsAnyExcept(InKeyId)
        && id.IndexOf("EXAMPLE"u8) < 0
        && id.IndexOf("XXXX"u8) < 0;

    private static bool IsSecretKey(ReadOnlySpan<byte> text, int at) =>
        text[(at + "secret_access_key".Length)..].TrimStart(" \t=:\"']"u8) is var value
        && RunAt(value) == 40
        && value[..40].IndexOf("EXAMPLE"u8) < 0;

    private static int RunAt(ReadOnlySpan<byte> text) =>
        text.IndexOfAnyExcept(InBase64) is >= 0 and var end ? end : text.Length;

    private static int LongestRun(ReadOnlySpan<byte> text)
    {
        var longest = 0;
        for (var at = 0; at < text.Length; at += RunAt(text[at..]) + 1)
        {
            longest = Math.Max(longest, RunAt(text[at..]));
        }

        return longest;
    }

    private sealed record Secret(string What, int Line = 0);
}
