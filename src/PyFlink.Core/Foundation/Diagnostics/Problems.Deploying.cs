namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem MissingDeploySetting = Error(
        9101,
        "A deployment needs a region, bucket, role or Flink version that is not set."
    );
    public static readonly Problem AwsCallFailed = Error(
        9102,
        "The AWS CLI failed, or AWS refused a request."
    );
    public static readonly Problem BucketInOtherRegion = Error(
        9103,
        "The code bucket is not in the application's region."
    );
    public static readonly Problem BucketRegionUnknown = Warning(
        9104,
        "The code bucket's region may not be read, and is not checked."
    );
    public static readonly Problem StateWouldBeLost = Error(
        9105,
        "The update would lose the job's state, and nothing says that it may."
    );
    public static readonly Problem StateAtRisk = Warning(
        9106,
        "The deployment drops some or all of the job's state, or may fail to restore it."
    );
    public static readonly Problem ChangedMeanwhile = Error(
        9107,
        "Someone else changed the application during the deployment."
    );
    public static readonly Problem DeploymentFailed = Error(
        9108,
        "The application did not start, or its update failed."
    );
    public static readonly Problem RolledBack = Error(
        9109,
        "The update failed, and the service went back to the previous version."
    );
    public static readonly Problem DeploymentTimedOut = Error(
        9110,
        "The application was still busy when `DeployTimeout` ran out."
    );
    public static readonly Problem NotAFlinkApplication = Error(
        9111,
        "The name belongs to a Studio notebook or an SQL application."
    );
    public static readonly Problem PublishedPlaceholders = Message(
        9112,
        "The published API inputs hold placeholders for the role or the bucket."
    );
}
