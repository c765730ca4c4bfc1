namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Files that hold requirements but are not read, and how to export each.</summary>
internal static class OtherFiles
{
    public static void RefuseByName(string path, Location namedAt)
    {
        var name = Path.GetFileName(path);
        var (kind, command) = name.ToLowerInvariant() switch
        {
            "setup.py" => ("a setuptools script", "pip-compile setup.py -o requirements.txt"),
            "setup.cfg" => ("setuptools' settings", "pip-compile setup.cfg -o requirements.txt"),
            "pdm.lock" => ("PDM's lock file", "pdm export --prod -o requirements.txt"),
            "hatch.toml" => ("Hatch's settings", "hatch dep show requirements > requirements.txt"),
            "pixi.toml" or "pixi.lock" => (
                "a file of a Pixi workspace",
                "pixi workspace export conda-environment environment.yml"
            ),
            "meta.yaml" or "recipe.yaml" => (
                "a conda recipe",
                "conda env export -f environment.yml"
            ),
            var other when other.EndsWith("conda-lock.yml", StringComparison.Ordinal) => (
                "conda-lock's lock file",
                "conda-lock render --kind env -p linux-64"
            ),
            _ => ("", ""),
        };
        if (kind.Length > 0)
        {
            throw Refusal(namedAt, $"{name} is {kind}, which is not read.", command);
        }
    }

    /// <summary>What <c>conda list</c> exports is often saved as requirements.txt.</summary>
    public static void RefuseCondaList(string line, Location location)
    {
        var isMatchSpec =
            line.Split('=') is [{ Length: > 0 } name, [>= '0' and <= '9', ..], { Length: > 0 }]
            && name.All(Standards.PackageName.IsNameCharacter);
        if (isMatchSpec || line == "@EXPLICIT")
        {
            var cause = "The file is a list of conda packages, which is not read.";
            throw Refusal(location, cause, "pip list --format=freeze > requirements.txt");
        }
    }

    private static DiagnosticException Refusal(Location location, string cause, string command) =>
        Problems.UnsupportedRequirement.Exception(
            location,
            cause,
            $"Run `{command}`, and name the file that it writes in PythonRequirements."
        );
}
