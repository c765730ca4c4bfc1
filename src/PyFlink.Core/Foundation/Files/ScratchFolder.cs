namespace PyFlink.Core.Foundation.Files;

/// <summary>A temporary folder that only the user can read. It is deleted afterwards.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public ScratchFolder() => StepInputs.Exempt(Path);

    public string Path { get; } = Directory.CreateTempSubdirectory("pyflink-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Deletes a folder that is of no more use, as far as other programs allow.</summary>
    public static void Discard(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // It is gone already, or a process that is ending still holds a file.
        }
    }

    public void Dispose() => Discard(Path);
}
