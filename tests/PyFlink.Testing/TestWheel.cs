using System.IO.Compression;
using System.Text;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Testing;

/// <summary>
/// A wheel built in code. Unless given files, it holds one module named for the package.
/// </summary>
internal sealed record TestWheel(string Name, string Version = "1.0", string Tag = "py3-none-any")
{
    private IReadOnlyList<(string Name, byte[] Content, bool Executable)> Files { get; init; } = [];

    private IReadOnlyList<string> Headers { get; init; } = [];

    public string WheelVersion { get; init; } = "1.0";

    /// <summary>
    /// The package's name as it stands in file names, and the name of its module.
    /// </summary>
    public string Module => Name.Replace('-', '_').Replace('.', '_');

    public string FileName => $"{Module}-{Version}-{Tag}.whl";

    public string DistInfo => $"{Module}-{Version}.dist-info";

    public string Metadata =>
        string.Join(
            '\n',
            ["Metadata-Version: 2.1", $"Name: {Name}", $"Version: {Version}", .. Headers, ""]
        );

    public TestWheel Requires(params IEnumerable<string> requirements) =>
        requirements.Aggregate(this, (wheel, requirement) =>
            wheel.WithHeader("Requires-Dist", requirement)
        );

    public TestWheel WithExtra(string extra, params IEnumerable<string> requirements) =>
        WithHeader("Provides-Extra", extra)
            .Requires(
                requirements.Select(requirement =>
                    requirement.Split(';') is [var name, var marker]
                        ? $"{name}; ({marker}) and extra == '{extra}'"
                        : $"{requirement}; extra == '{extra}'"
                )
            );

    public TestWheel WithHeader(string name, string value) =>
        this with
        {
            Headers = [.. Headers, $"{name}: {value}"],
        };

    public TestWheel WithFile(string name, string text = "", bool executable = false) =>
        WithFile(name, Encoding.UTF8.GetBytes(text), executable);

    public TestWheel WithFile(string name, byte[] content, bool executable = false) =>
        this with
        {
            Files = [.. Files, (name, content, executable)],
        };

    /// <summary>The same bytes every time.</summary>
    public byte[] ToBytes()
    {
        var wheel = (
            Files.Count > 0
                ? this
                : WithFile($"{Module}/__init__.py", $"__version__ = '{Version}'\n")
        )
            .WithFile($"{DistInfo}/METADATA", Metadata)
            .WithFile(
                $"{DistInfo}/WHEEL",
                $"Wheel-Version: {WheelVersion}\nRoot-Is-Purelib: true\nTag: {Tag}\n"
            );
        var record =
            string.Concat(wheel.Files.Select(file => $"{file.Name},,{file.Content.Length}\n"))
            + $"{DistInfo}/RECORD,,\n";

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (
                var (name, content, executable) in wheel
                    .WithFile($"{DistInfo}/RECORD", record)
                    .Files
            )
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                entry.ExternalAttributes = (executable ? 0x81ED : 0x81A4) << 16;
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    /// <returns>The wheel's full path.</returns>
    public string WriteTo(string folder)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, FileName);
        File.WriteAllBytes(path, ToBytes());
        return path;
    }

    /// <summary>
    /// Writes the wheel, and returns it as the item that a restore would hand on.
    /// </summary>
    public ResolvedWheel Resolved(string folder, bool direct = true)
    {
        var path = WriteTo(folder);
        return new(path, PackageName.Normalize(Name), Version, new(path))
        {
            Sha256 = Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path))
            ),
            Direct = direct,
        };
    }
}
