using System.Security.Cryptography;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>The zip under a name that holds its hash. The service reloads code only when its key changes.</summary>
internal sealed record CodeObject(string Path, string Sha256, string FileName)
{
    public static CodeObject Of(string path, string applicationName)
    {
        using var content = Disk.OpenRead(path);
        var hash = Checksum.Compute(HashAlgorithmName.SHA256, content);
        return new(
            path,
            hash,
            $"{applicationName}-{hash[..16]}{System.IO.Path.GetExtension(path).ToLowerInvariant()}"
        );
    }
}

/// <summary>Where in S3 an application's code is.</summary>
internal sealed record CodeLocation(string Partition, string Bucket, string Key)
{
    public string BucketArn => $"arn:{Partition}:s3:::{Bucket}";

    /// <summary>The partition of an ARN of the same account or, failing that, of a region.</summary>
    public static string PartitionOf(string? arn, string? region) =>
        arn?.Split(':') is ["arn", var partition, ..]
            ? partition
            : region?.Split('-') switch
            {
                ["cn", ..] => "aws-cn",
                ["us", "gov", ..] => "aws-us-gov",
                _ => "aws",
            };

    public override string ToString() => $"s3://{Bucket}/{Key}";
}
