using System.Security.Cryptography;

namespace PyFlink.Core.Foundation.Downloads;

internal sealed record Checksum(HashAlgorithmName Algorithm, string Hex)
{
    /// <summary>Null when the algorithm is not known, or the text is no such hash.</summary>
    /// <param name="algorithm">md5, sha1, sha256, sha384 or sha512.</param>
    public static Checksum? Of(string algorithm, string? hex)
    {
        var (name, length) = algorithm.ToLowerInvariant() switch
        {
            "md5" => (HashAlgorithmName.MD5, 32),
            "sha1" => (HashAlgorithmName.SHA1, 40),
            "sha256" => (HashAlgorithmName.SHA256, 64),
            "sha384" => (HashAlgorithmName.SHA384, 96),
            "sha512" => (HashAlgorithmName.SHA512, 128),
            _ => (default, -1),
        };
        return hex?.Length == length && hex.All(char.IsAsciiHexDigit)
            ? new(name, hex.ToLowerInvariant())
            : null;
    }

    public static string Compute(HashAlgorithmName algorithm, Stream content)
    {
        content.Position = 0;
        var buffered = new BufferedStream(content, 1 << 16);
        return Convert.ToHexStringLower(CryptographicOperations.HashData(algorithm, buffered));
    }

    /// <summary>A .sha1 file holds the hash alone, or as sha1sum or openssl print it.</summary>
    public static Checksum? OfSha1File(string text) =>
        text.Split([' ', '\t', '\r', '\n'])
            .Select(word => Of("sha1", word))
            .FirstOrDefault(checksum => checksum is not null);

    /// <summary>Maven Central, Artifactory and Google's mirror send one with the file.</summary>
    public static Checksum? OfHeaders(HttpResponseMessage response)
    {
        Checksum? Header(string algorithm, string name) =>
            response.Headers.TryGetValues(name, out var values)
                ? Of(algorithm, values.First())
                : null;

        return Header("sha256", "x-checksum-sha256")
            ?? Header("sha1", "x-checksum-sha1")
            ?? Header("sha1", "x-goog-meta-checksum-sha1");
    }
}
