using System.Security.Cryptography;
using PyFlink.Core.Analysis.Bundles;
using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;
using PyFlink.Core.Formats.Jvm;

namespace PyFlink.Core.Engines.Flink.Rules.Jars;

/// <summary>
/// A signature covers its jar's manifest. Merged into another jar, it makes Java refuse all the
/// classes.
/// </summary>
internal sealed class SignatureRule : IRule<Application>
{
    private static readonly string[] Algorithms =
    [
        "SHA-256",
        "SHA-384",
        "SHA-512",
        "SHA1",
        "SHA-1",
    ];

    public void Check(Application application)
    {
        var files = application.ClassPath.MetaInf.FindAll(file => file.Entry.Name.Count('/') == 1);
        JarEntry? ManifestOf(LoadedJar jar) =>
            files.Find(file => file.Jar == jar && JarManifest.IsManifest(file.Entry.Name));

        var stale = files
            .FindAll(file => file.Entry.Name.EndsWith(".SF", StringComparison.OrdinalIgnoreCase))
            .FindAll(signature => !Covers(signature, ManifestOf(signature.Jar)));
        if (stale is [var first, ..])
        {
            application.Report(
                Problems.StaleSignature,
                first.Location,
                $"{Wording.List(stale.Select(file => file.Entry.Name))} signed another jar, "
                    + "so Java will stop with \"Invalid signature file digest\".",
                "Leave META-INF/*.SF, *.RSA, *.DSA and *.EC out when you merge jars."
            );
        }
    }

    private static bool Covers(JarEntry signature, JarEntry? manifest)
    {
        var digests = JarManifest.Parse(signature.Read());
        return manifest is not null
            && Array.Exists(Algorithms, algorithm =>
                digests[algorithm + "-Digest-Manifest"] is { } stated
                && stated == Digest(algorithm, manifest.Read())
            );
    }

    private static string Digest(string algorithm, byte[] content)
    {
        var name = new HashAlgorithmName(algorithm.Replace("-", ""));
        return Convert.ToBase64String(CryptographicOperations.HashData(name, content));
    }
}
