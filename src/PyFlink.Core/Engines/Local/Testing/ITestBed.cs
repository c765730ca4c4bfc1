using PyFlink.Core.Engines.Local.Toolchain;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Core.Engines.Local.Testing;

/// <summary>
/// What the tests are lent: an interpreter with the engine, and a folder to unpack in.
/// </summary>
internal sealed record TestHost(
    BuildContext Context,
    LocalPython Python,
    HostWheels Wheels,
    ScratchFolder Scratch
)
{
    public IEnumerable<string> SourceFolders => ImportFolders.OfApplication(Context);
}

/// <param name="Sources">The folders of the project that its imports start from.</param>
/// <param name="Packages">The folders of what the build has bundled.</param>
/// <param name="Variables">What makes the engine use the build's jars.</param>
internal sealed record TestSetup(
    IEnumerable<string> Sources,
    IEnumerable<string> Packages,
    Dictionary<string, string?> Variables
);

/// <summary>Readies an engine for a project's tests. Disposing removes what it unpacked.</summary>
internal interface ITestBed : IDisposable
{
    Task<TestSetup> PrepareAsync(TestHost host, CancellationToken cancellation);
}
