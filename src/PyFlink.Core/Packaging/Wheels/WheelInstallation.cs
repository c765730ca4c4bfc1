using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python;

namespace PyFlink.Core.Packaging.Wheels;

/// <summary>What <c>pip install --target</c> would write, with nothing unpacked.</summary>
internal sealed class WheelInstallation : IDisposable
{
    private readonly List<WheelArchive> _archives = [];

    private WheelInstallation() { }

    /// <summary>Named from the installation's folder, in the order quickest to copy.</summary>
    public IReadOnlyList<PackedFile> Files { get; private set; } = [];

    /// <param name="wheels">In any order.</param>
    public static WheelInstallation Open(
        IReadOnlyList<ResolvedWheel> wheels,
        Target target,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        var installation = new WheelInstallation();
        try
        {
            var ordered = new List<ResolvedWheel>(wheels);
            ordered.Sort((a, b) => string.CompareOrdinal(Precedence(a), Precedence(b)));

            var folder = new InstalledFiles();
            foreach (var wheel in ordered)
            {
                cancellation.ThrowIfCancellationRequested();
                var archive = WheelArchive.Open(wheel.Path, wheel.Location);
                installation._archives.Add(archive);
                archive.CheckFormat(log);
                folder.Add(new WheelLayout(archive, target.PythonVersion).Files(), wheel.Location);
            }

            installation.Files = folder.Finish(log);
            return installation;
        }
        catch
        {
            installation.Dispose();
            throw;
        }
    }

    public void Dispose() => _archives.ForEach(archive => archive.Dispose());

    /// <summary>As with pip, a direct requirement keeps a path that two wheels write.</summary>
    private static string Precedence(ResolvedWheel wheel) =>
        (wheel.Direct ? "0" : "1") + Path.GetFileName(wheel.Path).ToLowerInvariant();
}
