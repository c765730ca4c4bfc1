using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>A pylock.toml (PEP 751): every package whose marker holds is installed.</summary>
internal sealed class PylockFile(PythonRequest request, TomlFile file) : ForeignLock(request, file)
{
    public void Read(bool asConstraints)
    {
        var groups = TomlFile.Texts(Toml.Root.Member("default-groups"));
        Environment = Environment with { Groups = [.. groups.Select(PackageName.Normalize)] };
        CheckFit("lock-version", "environments");
        foreach (var package in Applicable(Toml.Root.Member("packages")))
        {
            if (package.Member("directory").Text("path") is not ("." or "./"))
            {
                Add(Pin(package, package.Member("archive")), asConstraints);
            }
        }
    }
}
