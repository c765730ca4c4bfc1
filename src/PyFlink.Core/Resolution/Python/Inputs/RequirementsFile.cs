using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Adds a requirements file to a request, with the files that it includes.</summary>
internal sealed class RequirementsFile(PythonRequest request, CancellationToken cancellation)
{
    private const int MaximumDepth = 32;

    private readonly List<string> _open = [];
    private readonly HashSet<string> _done = [];
    private bool _isInEnvironment;

    public async Task ReadAsync(Uri url, Location namedAt, bool asConstraints = false)
    {
        var shown = Address.Shown(url);
        CheckNesting(shown, namedAt);
        if (!_done.Add($"{asConstraints} {shown}"))
        {
            return;
        }

        _open.Add(shown);
        var name = url.IsFile ? Path.GetFileName(shown).ToLowerInvariant() : "";
        OtherFiles.RefuseByName(shown, namedAt);
        if (IsToml(name))
        {
            foreach (var included in ReadToml(new(shown, namedAt), name, asConstraints))
            {
                await ReadAsync(included, new(shown), asConstraints);
            }
        }
        else if (name == "pipfile.lock")
        {
            new PipenvFiles(request, asConstraints).ReadLock(shown, namedAt);
        }
        else if (Path.GetExtension(name) is ".yml" or ".yaml")
        {
            await ReadEnvironmentAsync(url, namedAt, asConstraints);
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

    private static bool IsToml(string name) =>
        Path.GetExtension(name) == ".toml" || name is "uv.lock" or "poetry.lock" or "pipfile";

    /// <summary>Debian's <c>pip freeze</c> lists this package, which no index has.</summary>
    private static bool IsDebianArtifact(string requirement) =>
        requirement is "pkg-resources==0.0.0" or "pkg_resources==0.0.0";

    private static Checksum ReadHash(string value, Location location)
    {
        var parts = value.Split(':');
        var isAccepted = parts is ["sha256" or "sha384" or "sha512", _];
        var hash = isAccepted ? Checksum.Of(parts[0], parts[1]) : null;
        return hash
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                $"'{value}' is not a hash that pip accepts.",
                "Write sha256:, sha384: or sha512: and all of the hexadecimal digits."
            );
    }

    /// <summary>An address that an option gives, as seen from the file that holds it.</summary>
    private static Uri Beside(Uri file, string address, Location location)
    {
        if (!file.IsFile && Uri.TryCreate(file, address, out var url) && !url.IsFile)
        {
            return url;
        }

        var local = file.IsFile
            ? Address.Parse(address, Path.GetDirectoryName(file.LocalPath)!)
            : null;
        return local
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                "The line holds a malformed URL.",
                "Correct it, percent-encode any password, and set the variables that it uses."
            );
    }

    private void CheckNesting(string shown, Location namedAt)
    {
        if (_open.Contains(shown))
        {
            var chain = string.Join(" -> ", _open.Append(shown).Select(Path.GetFileName));
            throw Problems.InvalidRequirement.Exception(
                namedAt,
                $"Requirements files include each other: {chain}.",
                "Remove one of the -r or -c lines."
            );
        }

        if (_open.Count == MaximumDepth)
        {
            throw Problems.LimitExceeded.Exception(
                namedAt,
                $"Requirements files are nested more than {MaximumDepth} deep.",
                "Merge some of them."
            );
        }
    }

    /// <returns>The requirements files that it defers to.</returns>
    private List<Uri> ReadToml(TomlFile file, string name, bool asConstraints)
    {
        if (file.Root.Member("lock-version") is not null)
        {
            new PylockFile(request, file).Read(asConstraints);
            return [];
        }

        switch (name)
        {
            case "uv.lock":
                new UvLockFile(request, file).Read(asConstraints);
                return [];
            case "poetry.lock":
                new PoetryLockFile(request, file).Read(asConstraints);
                return [];
            case "pipfile":
                return new PipenvFiles(request, asConstraints).ReadPipfile(file);
            default:
                return new PyprojectFile(request, file).Read(asConstraints);
        }
    }

    private async Task ReadEnvironmentAsync(Uri url, Location namedAt, bool asConstraints)
    {
        var environment = new CondaEnvironment(url.LocalPath, namedAt);
        _isInEnvironment = true;
        foreach (var line in environment.PipLines)
        {
            await ReadLineAsync(line, url, asConstraints);
        }

        _isInEnvironment = false;
        environment.ReportCondaPackages(request);
    }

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
        var fetched = await request.Downloader.FetchAsync(download, cancellation)
            ?? throw Problems.MissingFile.Exception(
                namedAt,
                $"There is no file at {download}.",
                "Correct the address."
            );
        return TextFile.ReadBytes(fetched.Path);
    }

    private async Task ReadLineAsync(LogicalLine line, Uri file, bool asConstraints)
    {
        var location = line.Location;
        var text = RequirementsText.Expand(line.Text, request.Context.Machine.Variable);
        OtherFiles.RefuseCondaList(text, location);
        var start = RequirementsText.OptionsStart(text);
        var requirement = text[..start].TrimEnd();
        var hashes = new List<Checksum>();
        var words = RequirementsText.Words(text[start..]);
        while (words.Count > 0)
        {
            var (option, value) = OptionWords.Take(words, location);
            switch (option)
            {
                case "--hash":
                    hashes.Add(ReadHash(value, location));
                    break;
                case "--editable":
                    requirement = value;
                    break;
                case "--requirement" or "--constraint":
                    var included = Beside(file, value, location);
                    await ReadAsync(included, location, asConstraints: option == "--constraint");
                    break;
                default:
                    Apply(option, value, file, location);
                    break;
            }
        }

        // `uv export` and pip-tools list the project itself, of which only dependencies are news.
        if (requirement is "." or "./")
        {
            var pyproject = request.Context.Project.FullPath(PyprojectFile.FileName);
            if (Disk.FileExists(pyproject))
            {
                await ReadAsync(Address.OfPath(pyproject), location, asConstraints);
            }
        }
        else if (requirement.Length > 0 && !IsDebianArtifact(requirement))
        {
            var reader = new RequirementLine(request, location) { MayBeFrozen = true };
            if (reader.Read(requirement) is { } read)
            {
                Action<UserRequirement> add = _isInEnvironment ? request.AddListed : request.Add;
                add(read with { IsConstraint = asConstraints, Hashes = hashes });
            }
        }
    }

    /// <summary>Other options concern only pip's own builds, or say what we always do.</summary>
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
                if (links.IsFile && !Disk.Exists(links.LocalPath))
                {
                    links = new RequirementLine(request, location).Locate(value);
                }

                options.FindLinks.Add(links);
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
