using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>Reads what <c>mvn --encrypt-password</c> wrote, with the master password of <c>settings-security.xml</c>.</summary>
internal static class EncryptedPassword
{
    private const int SaltLength = 8;

    /// <summary>Maven encrypts the master password with this fixed one.</summary>
    private const string MasterKey = "settings.security";

    /// <param name="folder">The user's <c>.m2</c>.</param>
    public static string Reveal(Tag password, string folder)
    {
        if (CipherText(password.Text) is not { } secret)
        {
            return password.Text;
        }

        var path = Path.Combine(folder, "settings-security.xml");
        var security = Disk.FileExists(path) ? MavenXml.Read(path) : null;
        security =
            security?.Value("relocation") is [_, ..] moved && Disk.FileExists(moved)
                ? MavenXml.Read(moved)
                : security;
        var master = CipherText(security?.Value("master") ?? "") is { } locked
            ? Decrypt(locked, MasterKey)
            : null;
        return (master is null ? null : Decrypt(secret, master))
            ?? throw Problems.InvalidMavenSettings.Exception(
                password.Location,
                $"The password is encrypted, and '{path}' does not hold the master password that opens it.",
                "Encrypt it again with `mvn --encrypt-password`, or write ${env.NAME} and set that variable."
            );
    }

    /// <summary>
    /// Base64 in braces, with any note around them. It holds a salt, a count of filler bytes, AES blocks, and the filler.
    /// </summary>
    private static byte[]? CipherText(string text) =>
        text.Split('{', '}') is [_, var inner, _]
        && Base64.IsValid(inner)
        && Convert.FromBase64String(inner) is { Length: > SaltLength + 16 } bytes
        && bytes.Length - SaltLength - 1 - bytes[SaltLength] is > 0 and var length
        && length % 16 == 0
            ? bytes
            : null;

    private static string? Decrypt(byte[] bytes, string password)
    {
        var keyAndVector = SHA256.HashData([
            .. Encoding.UTF8.GetBytes(password),
            .. bytes[..SaltLength],
        ]);
        using var aes = Aes.Create();
        aes.Key = keyAndVector[..16];
        try
        {
            return Encoding.UTF8.GetString(
                aes.DecryptCbc(bytes[(SaltLength + 1)..^bytes[SaltLength]], keyAndVector[16..])
            );
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
