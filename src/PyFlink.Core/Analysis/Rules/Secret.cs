using System.Buffers;
using System.Text;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Analysis.Rules;

/// <summary>A password or key that a file holds.</summary>
/// <param name="What">Starts a sentence. It never repeats the secret.</param>
internal sealed record Secret(string What, int Line = 0)
{
    /// <summary>How much of a file is searched. Keys live in small files.</summary>
    private const int Searched = 1 << 20;

    private const int SearchedForBinary = 4096;
    private const int KeyIdLength = 20;
    private const int SecretKeyLength = 40;

    private static readonly SearchValues<byte> InKeyId = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"u8
    );
    private static readonly SearchValues<byte> InBase64 = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8
    );

    public static Secret? In(PackedFile file) =>
        ByName(Path.GetFileName(file.Name)) ?? ByContent(file);

    private static Secret? ByName(string name)
    {
        var isPublic =
            name.Contains("trust", StringComparison.OrdinalIgnoreCase)
            || name.Contains("cacerts", StringComparison.OrdinalIgnoreCase);
        return name.ToLowerInvariant().Split('.') switch
        {
            [.., "example" or "sample" or "template" or "dist"] => null,
            [.., "example" or "sample", "env"] => null,
            ["", "env", ..] or [_, .., "env"] => new("A file of environment variables"),
            ["", "netrc" or "pypirc" or "git-credentials"] => new("A file of passwords"),
            [.., "p12" or "pfx" or "jks" or "keystore"] when !isPublic => new("A key store"),
            _ => null,
        };
    }

    private static Secret? ByContent(PackedFile file)
    {
        var start = file.ReadStart(Searched);
        ReadOnlySpan<byte> text = TextFile.DetectEncoding(start) is UnicodeEncoding wide
            ? Encoding.Convert(Encoding.GetEncoding(wide.CodePage), Encoding.UTF8, start)
            : start;
        if (text[..Math.Min(text.Length, SearchedForBinary)].Contains((byte)0))
        {
            return null;
        }

        var secret = Find(text, "PRIVATE KEY-----"u8, IsPrivateKey, "A private key")
            ?? Find(text, "AKIA"u8, IsKeyId, "An AWS access key")
            ?? Find(text, "ASIA"u8, IsKeyId, "An AWS access key")
            ?? Find(text, "secret_access_key"u8, IsSecretKey, "An AWS secret key")
            ?? Find(text, "SECRET_ACCESS_KEY"u8, IsSecretKey, "An AWS secret key");
        if (secret is null && Path.GetFileName(file.Name) == "credentials")
        {
            return Find(
                text,
                "\naws_secret_access_key"u8,
                (_, _) => true,
                "AWS's credentials file"
            );
        }

        return secret;
    }

    private static Secret? Find(
        ReadOnlySpan<byte> text,
        ReadOnlySpan<byte> mark,
        Func<ReadOnlySpan<byte>, int, bool> confirms,
        string what
    )
    {
        var end = 0;
        for (var found = text.IndexOf(mark); found >= 0; found = text[end..].IndexOf(mark))
        {
            end += found + mark.Length;
            if (confirms(text, end - mark.Length))
            {
                return new(what, text[..end].Count((byte)'\n') + 1);
            }
        }

        return null;
    }

    /// <summary>
    /// A key's own file starts with the heading. Code that merely looks for the heading has no key
    /// after it.
    /// </summary>
    private static bool IsPrivateKey(ReadOnlySpan<byte> text, int at)
    {
        var before = text[Math.Max(0, at - 24)..at];
        var after = text[at..Math.Min(text.Length, at + 200)];
        var isKeyFile = text.TrimStart(" \r\n"u8).StartsWith("-----BEGIN "u8);
        return before.IndexOf("-----BEGIN "u8) >= 0 && (isKeyFile || LongestRun(after) >= 40);
    }

    private static bool IsKeyId(ReadOnlySpan<byte> text, int at)
    {
        var isInsideWord = at > 0 && InBase64.Contains(text[at - 1]);
        if (isInsideWord || RunAt(text[at..]) != KeyIdLength)
        {
            return false;
        }

        var id = text.Slice(at, KeyIdLength);
        var isExample = id.IndexOf("EXAMPLE"u8) >= 0 || id.IndexOf("XXXX"u8) >= 0;
        return !isExample && !id.ContainsAnyExcept(InKeyId);
    }

    private static bool IsSecretKey(ReadOnlySpan<byte> text, int at)
    {
        var value = text[(at + "secret_access_key".Length)..].TrimStart(" \t=:\"']"u8);
        return RunAt(value) == SecretKeyLength && value[..SecretKeyLength].IndexOf("EXAMPLE"u8) < 0;
    }

    /// <summary>How many characters of Base64 the text starts with.</summary>
    private static int RunAt(ReadOnlySpan<byte> text)
    {
        var end = text.IndexOfAnyExcept(InBase64);
        return end < 0 ? text.Length : end;
    }

    private static int LongestRun(ReadOnlySpan<byte> text)
    {
        var longest = 0;
        for (var at = 0; at < text.Length; at += RunAt(text[at..]) + 1)
        {
            longest = Math.Max(longest, RunAt(text[at..]));
        }

        return longest;
    }
}
