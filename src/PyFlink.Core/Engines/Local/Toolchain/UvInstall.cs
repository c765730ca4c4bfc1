using System.Net;
using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Resolution.Python.Indexes;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>Writes a <c>uv pip install</c> that sees the sources as our resolver does.</summary>
/// <param name="scratch">Takes the files that the command reads.</param>
internal sealed class UvInstall(Uv uv, PackageSources sources, ScratchFolder scratch)
{
    public ChildProcess Command(LocalPython python, Installation installation)
    {
        var indexes = sources.Indexes.Select(WithPages).Select(url => url.AbsoluteUri).ToList();
        var wheelhouses = sources
            .Wheelhouses.Where(url => !url.IsFile || Path.Exists(url.LocalPath))
            .Select(AsList)
            .Select(url => url.AbsoluteUri.Replace(",", "%2C", StringComparison.Ordinal));

        // uv asks the default index last, and stops at the first index that has a name.
        var variables = new Dictionary<string, string?>
        {
            ["UV_INDEX"] = Joined(' ', indexes.SkipLast(1)),
            ["UV_DEFAULT_INDEX"] = indexes.LastOrDefault(),
            ["UV_INDEX_STRATEGY"] = "first-index",
            ["UV_FIND_LINKS"] = Joined(',', wheelhouses),
            ["UV_INSECURE_HOST"] = Joined(' ', sources.TrustedHosts),
            ["UV_PYTHON_DOWNLOADS"] = "never",
        };
        string[] noIndex = indexes is [] ? ["--no-index"] : [];
        string[] arguments =
        [
            "pip",
            "install",
            "--no-config",
            "-p",
            python.Executable,
            "--compile-bytecode",
            .. noIndex,
            .. Installation.FileOption(scratch, "build-constraints", installation.BuildConstraints),
            .. installation.Arguments(scratch),
        ];
        return uv.Command(arguments, variables) with { WorkingFolder = scratch.Path };
    }

    private static string? Joined(char separator, IEnumerable<string> words) =>
        string.Join(separator, words) is { Length: > 0 } text ? text : null;

    private static string Link(Uri file) =>
        $"<a href=\"{WebUtility.HtmlEncode(file.AbsoluteUri)}\"></a>\n";

    private static string PageIn(string folder) => Path.Combine(folder, "index.html");

    /// <summary>
    /// uv takes a package's folder without a page for no package, and would go on to the next
    /// index. So it gets an index of pages that lead to the same files.
    /// </summary>
    private Uri WithPages(Uri index, int number)
    {
        var isFolder = index.IsFile && Directory.Exists(index.LocalPath);
        var packages = isFolder ? Directory.GetDirectories(index.LocalPath) : [];
        if (packages.Select(PageIn).All(File.Exists))
        {
            return index;
        }

        var copy = scratch[$"index-{number}"];
        foreach (var package in packages)
        {
            var page = File.Exists(PageIn(package))
                ? $"<base href=\"{Address.OfPath(package).AbsoluteUri}/\">"
                    + File.ReadAllText(PageIn(package))
                : string.Concat(Directory.GetFiles(package).Select(Address.OfPath).Select(Link));
            AtomicFile.Write(PageIn(Path.Combine(copy, Path.GetFileName(package))), page);
        }

        return Address.OfPath(copy);
    }

    /// <summary>A wheelhouse may be a single file, and uv reads only folders and pages.</summary>
    private Uri AsList(Uri wheelhouse, int number)
    {
        if (DistributionName.Parse(Address.FileName(wheelhouse)) is null)
        {
            return wheelhouse;
        }

        var page = scratch[$"wheelhouse-{number}.html"];
        File.WriteAllText(page, Link(wheelhouse));
        return Address.OfPath(page);
    }
}
