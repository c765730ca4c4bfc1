using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Shading;

/// <param name="Index">Its place on the class path.</param>
internal sealed record InputJar(int Index, ShadeInput Input, ZipReader Reader);

/// <summary>The inputs, open for as long as a step needs them.</summary>
internal sealed class InputJars : IDisposable
{
    public InputJars(List<ShadeInput> inputs, CancellationToken cancellation)
    {
        try
        {
            foreach (var input in inputs)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!Disk.FileExists(input.Path))
                {
                    var cause = $"The jar '{input.Path}' does not exist.";
                    throw Problems.MissingFile.Exception(
                        input.Location,
                        cause,
                        "Correct the path."
                    );
                }

                All.Add(new(All.Count, input, ZipReader.Open(input.Path)));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public List<InputJar> All { get; } = [];

    public void Dispose() => All.ForEach(jar => jar.Reader.Dispose());
}
