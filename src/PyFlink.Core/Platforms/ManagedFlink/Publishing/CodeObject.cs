using System.Security.Cryptography;
using PyFlink.Core.Foundation.Downloads;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>The zip, named for its hash: the service reloads code only for a new key.</summary>
internal sealed record CodeObject(string Path, string Sha256, string FileName)
{
    public static CodeObject Of(string path, string applicationName)
    {
        using var content = Disk.OpenRead(path);
        var hash = Checksum.Compute(HashAlgorithmName.SHA256, content);
        var extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        return new(path, hash, $"{applicationName}-{hash[..16]}{extension}");
    }
}

/// <summary>Where in S3 an application's code is.</summary>
internal sealed record CodeLocation(string Partition, string Bucket, string Key)
{
    public string BucketArn => $"arn:{Partition}:s3:::{Bucket}";

    /// <summary>The partition of one of the account's ARNs or, failing that, of a region.</summary>
    public static string PartitionOf(string? arn, string? region) =>
        (arn?.Split(':'), region?.Split('-')) switch
        {
            (["arn", var partition, ..], _) => partition,
            (_, ["cn", ..]) => "aws-cn",
            (_, ["us", "gov", ..]) => "aws-us-gov",
            _ => "aws",
        };

    public override string ToString() => $"s3://{Bucket}/{Key}";
}
