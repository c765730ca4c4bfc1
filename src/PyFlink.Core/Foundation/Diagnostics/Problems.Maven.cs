namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem MissingArtifact = Error(
        2001,
        "No repository has a jar, a parent POM or a BOM that is needed."
    );
    public static readonly Problem InvalidCoordinates = Error(
        2002,
        "Maven coordinates, a version range or an exclusion are malformed."
    );
    public static readonly Problem MissingMavenVersion = Error(
        2003,
        "A Maven reference has no version, and no `MavenVersion` or `MavenBom` gives one."
    );
    public static readonly Problem NoMatchingMavenVersion = Error(
        2004,
        "No repository lists a version that is within a range."
    );
    public static readonly Problem MavenVersionConflict = Error(
        2005,
        "No version of an artifact is within all the ranges that ask for it."
    );
    public static readonly Problem MissingPom = Warning(
        2006,
        "A dependency has no POM, so its own dependencies are unknown."
    );
    public static readonly Problem IgnoredPom = Warning(
        2007,
        "A dependency's POM is invalid, so its own dependencies are left out, as Maven leaves them."
    );
    public static readonly Problem InvalidPom = Error(
        2008,
        "A BOM, or a POM that the user names, is invalid."
    );
    public static readonly Problem PomCycle = Error(
        2009,
        "Parent POMs, imported BOMs or relocations form a cycle."
    );
    public static readonly Problem InvalidMavenSettings = Error(
        2010,
        "`settings.xml` has a mirror, proxy or password that cannot be used."
    );
    public static readonly Problem RelocatedArtifact = Message(
        2011,
        "A Maven reference has moved to other coordinates."
    );
    public static readonly Problem DuplicateMavenReference = Warning(
        2012,
        "The project names one artifact twice, with different versions."
    );
    public static readonly Problem NotAJar = Warning(
        2013,
        "A Maven reference has a `Type` that is not on a class path, so it is not bundled."
    );
    public static readonly Problem SkippedRepository = Warning(
        2014,
        "A repository refused its list of versions, so only the others' were used."
    );
    public static readonly Problem IdleExclusion = Warning(
        2015,
        "An exclusion has a `*` inside a name, where Maven gives it no meaning."
    );
    public static readonly Problem UnneededBom = Message(
        2016,
        "A dependency imports a BOM that no repository has, but takes no version from it."
    );
}
