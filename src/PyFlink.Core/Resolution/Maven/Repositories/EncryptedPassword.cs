using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>Reads what <c>mvn --encrypt-password</c> wrote, with the master password.</summary>
internal static class EncryptedPassword
{
    private const int SaltLength = 8;
    private const int BlockLength = 16;
    private const int KeyLength = 16;

    /// <summary>The salt, and a count of the filler bytes that follow the AES blocks.</summary>
    private const int HeaderLength = SaltLength + 1;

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
        if (security?.Value("relocation") is [_, ..] moved && Disk.FileExists(moved))
        {
            security = MavenXml.Read(moved);
        }

        var locked = CipherText(security?.Value("master") ?? "");
        var master = locked is null ? null : Decrypt(locked, MasterKey);
        return (master is null ? null : Decrypt(secret, master))
            ?? throw Problems.InvalidMavenSettings.Exception(
                password.Location,
                "The password is encrypted, "
                    + $"and '{path}' does not hold the master password that opens it.",
                "Encrypt it again with `mvn --encrypt-password`, "
                    + "or write ${env.NAME} and set that variable."
            );
    }

    /// <summary>Base64 in braces, with any note around them.</summary>
    private static byte[]? CipherText(string text)
    {
        if (text.Split('{', '}') is not [_, var inner, _] || !Base64.IsValid(inner))
        {
            return null;
        }

        var bytes = Convert.FromBase64String(inner);
        var length = bytes.Length > HeaderLength ? bytes.Length - HeaderLength - Filler(bytes) : 0;
        return length > 0 && length % BlockLength == 0 ? bytes : null;
    }

    private static int Filler(byte[] bytes) => bytes[SaltLength];

    private static string? Decrypt(byte[] bytes, string password)
    {
        byte[] salted = [.. Encoding.UTF8.GetBytes(password), .. bytes[..SaltLength]];
        var keyAndVector = SHA256.HashData(salted);
        using var aes = Aes.Create();
        aes.Key = keyAndVector[..KeyLength];
        try
        {
            var blocks = bytes[HeaderLength..^Filler(bytes)];
            return Encoding.UTF8.GetString(aes.DecryptCbc(blocks, keyAndVector[KeyLength..]));
        }
        catch (CryptographicException)
        {
            return null;
        }
    }
}
