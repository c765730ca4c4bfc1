using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>Something that a file says, and where.</summary>
/// <param name="File">As the <see cref="Survey"/> has it.</param>
internal sealed record Clue<T>(T Value, string File, Location Location);

/// <summary>A jar that is downloaded, declared or committed.</summary>
/// <param name="Artifact">Its group is empty where only a file's name tells of it.</param>
internal sealed record FoundJar(Artifact Artifact)
{
    /// <summary>The names inside a committed jar. Null for any other.</summary>
    public List<string>? Entries { get; init; }

    /// <summary>Where it is downloaded from, if not from Maven Central.</summary>
    public string? Repository { get; init; }
}

/// <summary>What the readers find in the files that build, ship and start the jobs.</summary>
internal sealed class Evidence
{
    /// <summary>Scripts that are started, by their paths in a container or a zip.</summary>
    public List<Clue<string>> Starts { get; } = [];

    /// <summary>The Flink of an image or a build file.</summary>
    public List<Clue<Version>> Versions { get; } = [];

    public List<Clue<FoundJar>> Jars { get; } = [];

    /// <summary>What <c>pip install</c> is given, such as <c>boto3==1.34.0</c>.</summary>
    public List<Clue<string>> Packages { get; } = [];
}
