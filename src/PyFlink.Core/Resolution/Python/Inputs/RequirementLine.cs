using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Reads one requirement as pip does: PEP 508, or the URL or path of an archive.</summary>
internal sealed class RequirementLine(PythonRequest request, Location location)
{
    /// <summary>
    /// The line may be from <c>pip freeze</c>, which gives the path that a package was installed
    /// from, though that was on another machine or is long gone.
    /// </summary>
    public bool MayBeFrozen { get; init; }

    /// <summary>Turns a parser's complaint into a diagnostic.</summary>
    public static T Parsing<T>(string text, Location location, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException exception)
        {
            // A URL may hold a password.
            var what = text.Contains("://", StringComparison.Ordinal)
                ? "The line is not valid"
                : $"'{text}' is not valid: {exception.Message}";
            throw Problems.InvalidRequirement.Exception(
                location,
                what + ".",
                "Write a requirement as pip does: name[extra]>=1.2; "
                    + "python_version < \"3.12\", or name @ URL."
            );
        }
    }

    /// <summary>A file that a requirement names, with its package if it says which.</summary>
    public static PackageFile DirectFile(string? package, Uri url, Location location)
    {
        if (url.Scheme is not ("file" or "http" or "https"))
        {
            throw Unsupported($"A package cannot be taken from a {url.Scheme}: address.", location);
        }

        if (url.IsFile && !Disk.FileExists(url.LocalPath))
        {
            var path = url.LocalPath;
            throw Disk.FolderExists(path)
                ? Unsupported($"'{path}' is a folder, not a wheel.", location)
                : Problems.MissingFile.Exception(
                    location,
                    $"The file '{path}' does not exist.",
                    "Correct the path."
                );
        }

        var fileName = Address.FileName(url);
        var name = DistributionName.Parse(fileName);
        var isOfPackage = name is not null && (package is null || name.Name == package);
        if (DistributionName.IsWheelFile(fileName) && !isOfPackage)
        {
            var ofPackage = package is null ? "" : $" of {package}";
            throw Problems.InvalidWheel.Exception(
                location,
                $"'{fileName}' is not the name of a wheel{ofPackage}.",
                "Keep the name that the wheel was built with: name-version-python-abi-platform.whl."
            );
        }

        package ??= name?.Name
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                $"The address '{Address.Shown(url)}' does not say which package it is.",
                "Write name @ address."
            );
        var isPlain =
            DistributionName.IsSafe(fileName)
            && (name is not null || DistributionName.IsSourceFile(fileName));
        return new(package, isPlain ? fileName : package + ".tar.gz", url)
        {
            Name = name is { IsWheel: true } ? name : null,
            Hash = PackageFile.HashIn(url.Fragment),
            IsDirect = true,
        };
    }

    public static bool IsAddress(string text)
    {
        var scanner = new Scanner(text);
        var name = scanner.TakeName();
        var next = scanner.SkipBlanks().Next;
        var isNameAtUrl = next is '@' || (next is '[' && text.Contains('@'));
        var head = text.Split(';')[0].Split('[')[0].TrimEnd();
        var isPath = name.StartsWith('.') || head.AsSpan().ContainsAny('/', '\\');
        return !isNameAtUrl && (isPath || IsArchive(head));
    }

    /// <returns>Null when its marker does not hold on the target.</returns>
    public UserRequirement? Read(string text)
    {
        text = text.Trim();
        var requirement = Parsing(text, location, Parse);
        if (!request.Wants(requirement))
        {
            return null;
        }

        if (requirement.Url is null)
        {
            return new(requirement, location);
        }

        var package = requirement.Name.Length > 0 ? requirement.Name : null;
        var url = Locate(requirement.Url);
        var isFileUrl = requirement.Url.StartsWith("file:///", StringComparison.Ordinal);
        if (
            MayBeFrozen
            && isFileUrl
            && package is not null
            && url.IsFile
            && !Disk.FileExists(url.LocalPath)
        )
        {
            if (request.RuntimeOwns(package))
            {
                return new(WithoutFile(requirement, url), location);
            }

            if (!Disk.FolderExists(url.LocalPath))
            {
                throw FrozenPath(package, url);
            }
        }

        var file = DirectFile(package, url, location);
        return new(requirement with { Name = file.Package }, location) { Files = [file] };
    }

    /// <summary>
    /// A URL, or a path from the project's folder, as if pip ran there. Failing that, it is from
    /// the folder of the file that names it.
    /// </summary>
    public Uri Locate(string address)
    {
        address = WithoutRoot(address);
        var url = Address.Parse(address, request.Context.Project.Folder)
            ?? throw Problems.InvalidRequirement.Exception(
                location,
                "The line holds a malformed URL.",
                "Correct it, and percent-encode any password."
            );
        var folder = Path.GetDirectoryName(location.File) ?? "";
        if (!url.IsFile || Disk.Exists(url.LocalPath) || !Path.IsPathFullyQualified(folder))
        {
            return url;
        }

        var nearby = Address.Parse(address, folder);
        return nearby is not null && Disk.Exists(nearby.LocalPath) ? nearby : url;
    }

    private static DiagnosticException Unsupported(string text, Location location) =>
        Problems.UnsupportedRequirement.Exception(
            location,
            text,
            "Make a wheel of it with `pip wheel --no-deps`, and name that file instead."
        );

    private static bool IsArchive(string name) =>
        DistributionName.IsWheelFile(name) || DistributionName.IsSourceFile(name);

    /// <summary>The file's name may still tell the version.</summary>
    private static Requirement WithoutFile(Requirement requirement, Uri url)
    {
        var version = DistributionName.Parse(Address.FileName(url))?.Version;
        var versions = version is null ? SpecifierSet.Any : SpecifierSet.Parse($"=={version}");
        return requirement with { Url = null, Versions = versions };
    }

    private DiagnosticException FrozenPath(string package, Uri url) =>
        Problems.MissingFile.Exception(
            location,
            $"The file '{url.LocalPath}' does not exist.",
            "Correct the path. If `pip freeze` wrote it, as it does for conda's packages, write "
                + $"{package}==VERSION, or make the list with `pip list --format=freeze`."
        );

    /// <summary>Removes the ways of saying "in the project's folder".</summary>
    private string WithoutRoot(string address)
    {
        var parts = request.Target.MountPath is { } mount ? address.Split(mount, 2) : [];
        if (parts is ["" or "file:" or "file://", var inside])
        {
            address = inside;
        }

        // uv and PDM write file:./a.whl and file:///${PROJECT_ROOT}/a.whl.
        address = address.Replace("file:///${PROJECT_ROOT}/", "").Replace("${PROJECT_ROOT}/", "");
        var isRelativeUrl =
            address.StartsWith("file:", StringComparison.Ordinal)
            && !address.StartsWith("file:/", StringComparison.Ordinal);
        return isRelativeUrl ? address["file:".Length..] : address;
    }

    private Requirement Parse(string text)
    {
        if (IsExistingArchive(text))
        {
            return new("", SpecifierSet.Any) { Url = text };
        }

        return IsAddress(text) ? ParseAddress(text) : Requirement.Parse(text);
    }

    /// <summary>Then a semicolon, a bracket or an @ in it is part of a folder's name.</summary>
    private bool IsExistingArchive(string text) =>
        IsArchive(text)
        && Address.Parse(text, request.Context.Project.Folder) is { IsFile: true } url
        && Disk.FileExists(url.LocalPath);

    /// <summary>
    /// An address may be followed by <c>#egg=name</c>, extras and a marker. The name is "" when
    /// only the file can tell it.
    /// </summary>
    private static Requirement ParseAddress(string text)
    {
        var separator = text.Contains("://", StringComparison.Ordinal) ? "; " : ";";
        var parts = text.Split(separator, 2, StringSplitOptions.TrimEntries);
        var address = parts[0];
        var marker = parts is [_, var condition] ? Marker.Parse(condition) : null;
        if (address.Split(["#egg=", "&egg="], 2, StringSplitOptions.None) is [var path, var egg])
        {
            // pip once took #egg=name-1.2.
            var named = egg.Split('&')[0];
            if (DistributionName.Parse(named + ".zip") is { Version.Release.Length: > 1 } old)
            {
                named = old.Name;
            }

            var url = address.Contains("://", StringComparison.Ordinal) ? address : path;
            return Requirement.Parse(named) with { Url = url, Marker = marker };
        }

        var bracket = address.EndsWith(']') ? address.LastIndexOf('[') : -1;
        return new("", SpecifierSet.Any)
        {
            Url = bracket < 0 ? address : address[..bracket],
            Extras = bracket < 0 ? [] : Requirement.ParseExtras(address[(bracket + 1)..^1]),
            Marker = marker,
        };
    }
}
