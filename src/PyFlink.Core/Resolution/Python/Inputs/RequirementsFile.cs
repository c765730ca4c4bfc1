using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Adds a requirements file to a request, with the files that it includes.</summary>
internal sealed class RequirementsFile(PythonRequest request, CancellationToken cancellation)
{
    private const int MaximumDepth = 32;

    private readonly List<string> _open = [];
    private readonly HashSet<string> _done = [];

    public async Task ReadAsync(Uri url, Location namedAt, bool asConstraints = false)
    {
        var shown = Address.Shown(url);
        if (_open.Contains(shown) || _open.Count == MaximumDepth)
        {
            var chain = string.Join(" -> ", _open.Append(shown).Select(Path.GetFileName));
            throw _open.Contains(shown)
                ? Problems.InvalidRequirement.Exception(
                    namedAt,
                    $"Requirements files include each other: {chain}.",
                    "Remove one of the -r or -c lines."
                )
                : Problems.LimitExceeded.Exception(
                    namedAt,
                    $"Requirements files are nested more than {MaximumDepth} deep.",
                    "Merge some of them."
                );
        }

        if (!_done.Add($"{asConstraints} {shown}"))
        {
            return;
        }

        _open.Add(shown);
        if (
            url.IsFile
            && (
                shown.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                || Path.GetFileName(shown).Equals("uv.lock", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            foreach (var included in new TomlInput(request, shown, namedAt, asConstraints).Read())
            {
                await ReadAsync(included, new(shown), asConstraints);
            }
        }
        else
        {
            foreach (var line in RequirementsText.Lines(await ReadBytesAsync(url, namedAt), shown))
            {
                await ReadLineAsync(line, url, asConstraints);
            }
        }

        _open.Remove(shown);
    }

    private static Checksum ReadHash(string value, Location location) =>
        (
            value.Split(':') is [var algorithm and ("sha256" or "sha384" or "sha512"), var hex]
                ? Checksum.Of(algorithm, hex)
                : null
        )
        ?? throw Problems.InvalidRequirement.Exception(
            location,
            $"'{value}' is not a hash that pip accepts.",
            "Write sha256:, sha384: or sha512: and all of the hexadecimal digits."
        );

    /// <summary>An address that an option gives, as seen from the file that holds it.</summary>
    private static Uri Beside(Uri file, string address, Location location) =>
        (
            file.IsFile ? Address.Parse(address, Path.GetDirectoryName(file.LocalPath)!)
            : Uri.TryCreate(file, address, out var url) && !url.IsFile ? url
            : null
        )
        ?? throw Problems.InvalidRequirement.Exception(
            location,
            "The line holds a malformed URL.",
            "Correct it, percent-encode any password, and set the variables that it uses."
        );

    private async Task<byte[]> ReadBytesAsync(Uri url, Location namedAt)
    {
        if (url.IsFile)
        {
            return TextFile.ReadBytes(url.LocalPath, namedAt);
        }

        var download = new Download(url)
        {
            IsMutable = true,
            Location = namedAt,
            MaximumBytes = TextFile.MaximumBytes,
        };
        return TextFile.ReadBytes(
            (await request.Downloader.FetchAsync(download, cancellation))?.Path
                ?? throw Problems.MissingFile.Exception(
                    namedAt,
                    $"There is no file at {download}.",
                    "Correct the address."
                )
        );
    }

    private async Task ReadLineAsync(LogicalLine line, Uri file, bool asConstraints)
    {
        var location = line.Location;
        var text = RequirementsText.Expand(line.Text, request.Context.Machine.Variable);
        var start = RequirementsText.OptionsStart(text);
        var requirement = text[..start].TrimEnd();
        var hashes = new List<Checksum>();
        for (var words = RequirementsText.Words(text[start..]); words.Count > 0; )
        {
            switch (OptionWords.Take(words, location))
            {
                case ["--hash", var hash]:
                    hashes.Add(ReadHash(hash, location));
                    break;
                case ["--editable", var address]:
                    requirement = address;
                    break;
                case [var option and ("--requirement" or "--constraint"), var address]:
                    await ReadAsync(
                        Beside(file, address, location),
                        location,
                        option == "--constraint"
                    );
                    break;
                case [var option, var value]:
                    Apply(option, value, file, location);
                    break;
            }
        }

        // `uv export` and pip-tools list the project itself. Its files are packed anyway, so only its dependencies are news.
        if (requirement is "." or "./")
        {
            var pyproject = request.Context.Project.FullPath("pyproject.toml");

            await (
                Disk.FileExists(pyproject)
                    ? ReadAsync(Address.OfPath(pyproject), location, asConstraints)
                    : Task.CompletedTask
            );
        }
        else if (
            requirement.Length > 0
            && new RequirementLine(request, location).Read(requirement) is { } read
        )
        {
            request.Add(read with { IsConstraint = asConstraints, Hashes = hashes });
        }
    }

    /// <summary>The options that are not listed here concern only pip's own builds, or say what we always do.</summary>
    private void Apply(string option, string value, Uri file, Location location)
    {
        var options = request.Options;
        switch (option)
        {
            case "--index-url" or "--pypi-url":
                options.Index = Beside(file, value, location);
                break;
            case "--extra-index-url":
                options.ExtraIndexes.Add(Beside(file, value, location));
                break;
            case "--find-links":
                var links = Beside(file, value, location);
                options.FindLinks.Add(
                    links.IsFile && !Disk.Exists(links.LocalPath)
                        ? new RequirementLine(request, location).Locate(value)
                        : links
                );
                break;
            case "--no-index":
                options.NoIndex = true;
                break;
            case "--trusted-host":
                options.TrustedHosts.Add(value);
                break;
            case "--require-hashes" or "--no-require-hashes":
                options.RequireHashes = option == "--require-hashes";
                break;
            case "--pre" or "--all-releases":
                options.Prereleases.Add(option == "--pre" ? ":all:" : value, options.OnlyFinal);
                break;
            case "--only-final":
                options.OnlyFinal.Add(value, options.Prereleases);
                break;
            case "--no-binary":
                options.NoBinary.Add(value, options.OnlyBinary);
                break;
            case "--only-binary":
                options.OnlyBinary.Add(value, options.NoBinary);
                break;
        }
    }
}
