namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly DownloadProblems MavenDownloads = new(
        2101,
        "Maven repository",
        "Add a <server> with the repository's or mirror's id to settings.xml."
    );

    public static readonly DownloadProblems PythonDownloads = new(
        3101,
        "package index",
        "Put credentials in .netrc, or in the index URL as https://user:${TOKEN}@host."
    );
}
