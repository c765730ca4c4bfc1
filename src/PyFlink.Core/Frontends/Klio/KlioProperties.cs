using PyFlink.Core.Model.Settings;
using static PyFlink.Core.Model.Settings.PropertyType;

namespace PyFlink.Core.Frontends.Klio;

/// <summary>What the target <c>MigrateKlio</c> and <c>migrate-klio</c> are told.</summary>
internal static class KlioProperties
{
    public static readonly Property KlioJobPath = new(
        FilePath,
        "The Klio job's folder, which holds klio-job.yaml."
    )
    {
        Default = ".",
    };

    public static readonly Property KlioWrite = new(
        Flag,
        "Whether to change the files, all or none, and not only print a diff."
    )
    {
        Default = "false",
        Option = "--write",
    };

    public static readonly Property KlioClean = new(
        Flag,
        "Whether also to stop copying setup.py and MANIFEST.in into the image."
    )
    {
        Default = "false",
        Option = "--clean",
    };
}
