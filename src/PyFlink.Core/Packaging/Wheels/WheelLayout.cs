using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using PyFlink.Core.Formats.Zip;
using PyFlink.Core.Resolution.Python;

namespace PyFlink.Core.Packaging.Wheels;

/// <summary>Where each entry of a wheel goes. Only those in its .data folder move.</summary>
internal sealed class WheelLayout(WheelArchive wheel, Version python)
{
    private readonly Dictionary<string, PackedFile> _moved = [];

    public List<PackedFile> Files()
    {
        var files = new List<PackedFile>(wheel.Zip.Entries.Count);
        foreach (var entry in wheel.Zip.Entries)
        {
            var name = Tidy(EntryName.Checked(entry.Name, wheel.Zip.Path));
            if (name is [] or [.., '/'])
            {
                continue;
            }

            PackedFile file = new ArchivedFile(name, wheel.Zip, entry)
            {
                IsExecutable = entry.IsExecutable,
            };
            var topFolder = name.AsSpan(0, Math.Max(name.IndexOf('/'), 0));
            if (topFolder.EndsWith(".data", StringComparison.OrdinalIgnoreCase))
            {
                file = Move(file);
                _moved[name] = file;
            }

            // Losing its start can turn a safe name into one with a drive letter.
            EntryName.Checked(file.Name, wheel.Zip.Path);
            files.Add(file);
        }

        return _moved.Count == 0 ? files : WithRecordOfMoves(files);
    }

    /// <summary>Wheels zipped by hand, above all on Windows, hold \ and ./ in names.</summary>
    private static string Tidy(string name)
    {
        var isUntidy = name.Contains('\\') || name.Contains("./") || name.Contains("//");
        if (!isUntidy && name[^1] != '.')
        {
            return name;
        }

        var parts = Array.FindAll(name.Split('/', '\\'), part => part is not ("" or "."));
        return string.Join('/', parts) + (name[^1] is '/' or '\\' ? "/" : "");
    }

    /// <summary>The entry is name.data/scheme/path (PEP 427).</summary>
    private PackedFile Move(PackedFile file)
    {
        var parts = file.Name.Split('/', 3);
        var scheme = parts.Length == 3 ? parts[1] : "";
        var path = parts[^1];
        var sitePackages = $"lib/python{python.ToString(2)}/site-packages/";
        var isInSitePackages = path.StartsWith(sitePackages, StringComparison.Ordinal);
        var package = wheel.FileName.Split('-')[0].Replace('_', '-');
        return scheme switch
        {
            "data" when isInSitePackages => file with { Name = path[sitePackages.Length..] },
            "purelib" or "platlib" or "data" => file with { Name = path },
            "headers" => file with { Name = $"include/python/{package}/{path}" },
            "scripts" => WithInterpreter(file with { Name = "bin/" + path, IsExecutable = true }),
            _ => throw wheel.Invalid(
                $"'{file.Name}' is in none of the folders purelib, "
                    + "platlib, data, scripts and headers"
            ),
        };
    }

    /// <summary>The target's interpreter can only be found by its name.</summary>
    private static PackedFile WithInterpreter(PackedFile script)
    {
        var placeholder = "#!python"u8;
        if (!placeholder.SequenceEqual(script.ReadStart(placeholder.Length)))
        {
            return script;
        }

        var content = script.Read().AsSpan();
        var lineEnd = content.IndexOf((byte)'\n');
        var rest = lineEnd < 0 ? [] : content[(lineEnd + 1)..];
        byte[] replaced = [.. "#!/usr/bin/env python3\n"u8, .. rest];
        return new GeneratedFile(script.Name, replaced, script.Origin) { IsExecutable = true };
    }

    /// <summary>importlib.metadata finds files by RECORD, so it must say where they went.</summary>
    private List<PackedFile> WithRecordOfMoves(List<PackedFile> files)
    {
        var index = files.FindIndex(file => file.Name == wheel.DistInfo + "RECORD");
        if (index >= 0)
        {
            var rows = Array.ConvertAll(wheel.ReadInfo("RECORD")!.Split('\n'), MoveRow);
            var content = Encoding.UTF8.GetBytes(string.Join('\n', rows));
            files[index] = new GeneratedFile(files[index].Name, content, wheel.Zip.Path);
        }

        wheel.Zip.ReleaseBuffer();
        return files;
    }

    /// <summary>A row is CSV: path, hash, size.</summary>
    private string MoveRow(string row)
    {
        if (row.TrimEnd('\r').Split(',') is not [.. var path, var hash, var size])
        {
            return row;
        }

        var unquoted = string.Join(',', path).Trim('"').Replace("\"\"", "\"");
        if (!_moved.TryGetValue(unquoted, out var file))
        {
            return row;
        }

        if (file is GeneratedFile script)
        {
            hash = "sha256=" + Base64Url.EncodeToString(SHA256.HashData(script.Content));
            size = $"{script.Size}";
        }

        var needsQuotes = file.Name.AsSpan().ContainsAny(',', '"');
        var name = needsQuotes ? $"\"{file.Name.Replace("\"", "\"\"")}\"" : file.Name;
        return $"{name},{hash},{size}";
    }
}
