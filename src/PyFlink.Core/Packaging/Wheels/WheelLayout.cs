using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Python;

namespace PyFlink.Core.Packaging.Wheels;

/// <summary>Where each entry of one wheel goes. Only those in its <c>.data</c> folder move.</summary>
internal sealed class WheelLayout(WheelArchive wheel, Version python)
{
    private readonly Dictionary<string, PackedFile> _moved = [];

    public List<PackedFile> Files()
    {
        var files = new List<PackedFile>(wheel.Zip.Entries.Count);
        foreach (var entry in wheel.Zip.Entries)
        {
            var name = Tidy(EntryName.Checked(entry.Name, wheel.Zip.Path));
            if (name is not ([] or [.., '/']))
            {
                var file = new ArchivedFile(name, wheel.Zip, entry)
                {
                    IsExecutable = entry.IsExecutable,
                };
                var inData = name.AsSpan(0, Math.Max(name.IndexOf('/'), 0))
                    .EndsWith(".data", StringComparison.OrdinalIgnoreCase);
                files.Add(inData ? _moved[name] = Move(file) : file);

                // Losing its start can turn a safe name into one with a drive letter.
                EntryName.Checked(files[^1].Name, wheel.Zip.Path);
            }
        }

        return _moved.Count == 0 ? files : WithRecordOfMoves(files);
    }

    /// <summary>Wheels zipped by hand, on Windows above all, hold backslashes and <c>./</c>.</summary>
    private static string Tidy(string name) =>
        name.Contains('\\')
        || name.Contains("./", StringComparison.Ordinal)
        || name.Contains("//", StringComparison.Ordinal)
        || name[^1] == '.'
            ? string.Join(
                '/',
                Array.FindAll(name.Split('/', '\\'), part => part is not ("" or "."))
            ) + (name[^1] is '/' or '\\' ? "/" : "")
            : name;

    private PackedFile Move(ArchivedFile file)
    {
        var sitePackages = $"lib/python{python.ToString(2)}/site-packages/";
        return file.Name.Split('/', 3) switch
        {
            [_, "data", var path] when path.StartsWith(sitePackages, StringComparison.Ordinal) =>
                file with
                {
                    Name = path[sitePackages.Length..],
                },
            [_, "purelib" or "platlib" or "data", var path] => file with { Name = path },
            [_, "headers", var path] => file with
            {
                Name = $"include/python/{wheel.FileName.Split('-')[0].Replace('_', '-')}/{path}",
            },
            [_, "scripts", var path] => WithInterpreter(
                file with
                {
                    Name = "bin/" + path,
                    IsExecutable = true,
                }
            ),
            _ => throw wheel.Invalid(
                $"'{file.Name}' is in none of the folders purelib, platlib, data, scripts and headers"
            ),
        };
    }

    /// <summary>An installer replaces the placeholder <c>#!python</c>. The target's interpreter can only be found by its name.</summary>
    private static PackedFile WithInterpreter(PackedFile script)
    {
        if (!script.ReadStart(8).AsSpan().SequenceEqual("#!python"u8))
        {
            return script;
        }

        var content = script.Read().AsSpan();
        var rest = content.IndexOf((byte)'\n') is >= 0 and var end ? content[(end + 1)..] : [];
        return new GeneratedFile(
            script.Name,
            [.. "#!/usr/bin/env python3\n"u8, .. rest],
            script.Origin
        )
        {
            IsExecutable = true,
        };
    }

    /// <summary><c>importlib.metadata</c> finds a package's files through RECORD, so it must say where they went.</summary>
    private List<PackedFile> WithRecordOfMoves(List<PackedFile> files)
    {
        var index = files.FindIndex(file => file.Name == wheel.DistInfo + "RECORD");
        if (index >= 0)
        {
            var rows = Array.ConvertAll(wheel.ReadInfo("RECORD")!.Split('\n'), MoveRow);
            files[index] = new GeneratedFile(
                files[index].Name,
                Encoding.UTF8.GetBytes(string.Join('\n', rows)),
                wheel.Zip.Path
            );
        }

        wheel.Zip.ReleaseBuffer();
        return files;
    }

    /// <summary>A row is CSV: path, hash, size.</summary>
    private string MoveRow(string row)
    {
        if (
            row.TrimEnd('\r').Split(',') is not [.. var path, var hash, var size]
            || !_moved.TryGetValue(
                string.Join(',', path).Trim('"').Replace("\"\"", "\""),
                out var file
            )
        )
        {
            return row;
        }

        var name = file.Name.AsSpan().ContainsAny(',', '"')
            ? $"\"{file.Name.Replace("\"", "\"\"")}\""
            : file.Name;
        return file is GeneratedFile script
            ? $"{name},sha256={Base64Url.EncodeToString(SHA256.HashData(script.Content))},{script.Size}"
            : $"{name},{hash},{size}";
    }
}
