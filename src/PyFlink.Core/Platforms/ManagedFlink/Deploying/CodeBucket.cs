using System.Text.Json.Nodes;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

internal static class CodeBucket
{
    /// <summary>In the project's bucket or, when it names none, beside the present code.</summary>
    public static CodeLocation? Locate(
        CodeObject code,
        ApplicationSettings settings,
        RemoteApplication? remote,
        string region
    )
    {
        if (settings.Bucket is not null)
        {
            var partition = CodeLocation.PartitionOf(remote?.Role ?? settings.Role, region);
            return new(partition, settings.Bucket, settings.KeyPrefix + code.FileName);
        }

        if (remote?.Code is not { } present)
        {
            return null;
        }

        var folder = present.Key[..(present.Key.LastIndexOf('/') + 1)];
        return present with { Key = folder + code.FileName };
    }

    /// <summary>The service reads only its own region's buckets, and says so too late.</summary>
    public static async Task CheckRegionAsync(
        BuildContext context,
        IAws aws,
        string bucket,
        CancellationToken cancellation
    )
    {
        var location = context.Project[ServiceProperties.CodeBucket].Location;
        try
        {
            var input = new JsonObject { ["Bucket"] = bucket };
            var answer = await aws.CallAsync("s3api", "get-bucket-location", input, cancellation);
            var region = answer.Text("LocationConstraint") switch
            {
                null or "" => "us-east-1",
                "EU" => "eu-west-1",
                var named => named,
            };
            if (region != aws.Region)
            {
                throw Problems.BucketInOtherRegion.Exception(
                    location,
                    $"The bucket {bucket} is in {region}, and the application in {aws.Region}.",
                    $"Use a bucket in {aws.Region}, or set AwsRegion to {region}."
                );
            }
        }
        catch (AwsException exception) when (exception.IsDenied)
        {
            context.Log.Report(
                Problems.BucketRegionUnknown.At(
                    location,
                    $"The region of the bucket {bucket} may not be read.",
                    $"It must be {aws.Region}. Allow s3:GetBucketLocation to have that checked."
                )
            );
        }
    }
}
