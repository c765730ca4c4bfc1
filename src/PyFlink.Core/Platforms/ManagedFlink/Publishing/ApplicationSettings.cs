using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>
/// What a project says of its application on the service. Null means that it says nothing, and a
/// deployment changes nothing.
/// </summary>
internal sealed class ApplicationSettings
{
    /// <summary>Published beside the zip, so that it can be deployed without its project.</summary>
    public const string FileName = "deployment.json";

    private const int LongestName = 128;

    public ApplicationSettings(Project project)
    {
        Name = ReadName(project);
        Description = Checked(
            project[ServiceProperties.ApplicationDescription],
            text => text.Length <= 1024,
            "Write up to 1024 characters."
        );
        Engine = project.IsSet(FlinkProperties.FlinkVersion)
            ? ServiceRuntimes.Read(project[FlinkProperties.FlinkVersion]).Engine
            : null;
        var region = Checked(
            project[ServiceProperties.AwsRegion],
            text => text.All(IsNameLetter) && char.IsAsciiLetter(text[0]),
            "Write a region such as eu-west-1."
        );
        Region = region?.ToLowerInvariant();
        Role = Checked(
            project[ServiceProperties.ServiceExecutionRole],
            text => text.Split(':') is ["arn", _, "iam", "", _, _],
            "Write the role's ARN: arn:aws:iam::123456789012:role/name."
        );
        (Bucket, KeyPrefix) = ReadBucket(project[ServiceProperties.CodeBucket]);
        LogStream = Checked(
            project[ServiceProperties.LogStreamARN],
            text => text.Split(':') is ["arn", _, "logs", _, _, "log-group", _, "log-stream", _],
            "Write arn:aws:logs:region:account:log-group:group:log-stream:stream."
        );
        var subnets = project[ServiceProperties.SubnetIds];
        var securityGroups = project[ServiceProperties.SecurityGroupIds];
        Subnets = ReadIds(subnets, most: 16, partner: securityGroups);
        SecurityGroups = ReadIds(securityGroups, most: 5, partner: subnets);
        Tags = ReadTags(project[ServiceProperties.ApplicationTags]);
        Values = ConfigurationValue.Read(project);
        Restore = RestoreSettings.Read(project);
    }

    /// <summary>What is published, in order, after <c>ApplicationName</c> or its default.</summary>
    public static IEnumerable<Property> Published =>
        [
            ServiceProperties.ApplicationDescription,
            FlinkProperties.FlinkVersion,
            .. Property
                .DeclaredBy(typeof(ServiceProperties))
                .Except([
                    ServiceProperties.ApplicationName,
                    ServiceProperties.ApplicationDescription,
                ]),
        ];

    public string Name { get; }

    public string? Description { get; }

    public Engine? Engine { get; }

    /// <summary>Such as FLINK-1_20.</summary>
    public string? RuntimeEnvironment =>
        Engine is null ? null : ServiceRuntimes.EnvironmentOf(Engine);

    public string? Region { get; }

    public string? Role { get; }

    public string? Bucket { get; }

    /// <summary>Empty, or ends with a slash.</summary>
    public string KeyPrefix { get; }

    public string? LogStream { get; }

    public string[] Subnets { get; }

    public string[] SecurityGroups { get; }

    public OrderedDictionary<string, string> Tags { get; }

    public IReadOnlyList<ConfigurationValue> Values { get; }

    public RestoreSettings Restore { get; }

    private static bool IsNameLetter(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-';

    private static string? Checked(Setting setting, Func<string, bool> isValid, string fix) =>
        setting.Text is null || isValid(setting.Text) ? setting.Text : throw setting.Invalid(fix);

    private static string ReadName(Project project)
    {
        var name = Checked(
            project[ServiceProperties.ApplicationName],
            text => text.Length <= LongestName && text.All(IsNameLetter),
            "Write up to 128 letters, digits, '_', '.' and '-'."
        );
        var fromProject = project.Name.Select(letter => IsNameLetter(letter) ? letter : '-');
        return name ?? string.Concat(fromProject.Take(LongestName));
    }

    /// <summary>A name, an s3:// address or an ARN, each with or without a folder.</summary>
    private static (string? Bucket, string Prefix) ReadBucket(Setting setting)
    {
        if (setting.Text is not { } text)
        {
            return (null, "");
        }

        var path = text.Split(':', 6) is ["arn", _, "s3", "", "", var resource] ? resource : text;
        if (text.StartsWith("s3://", StringComparison.OrdinalIgnoreCase))
        {
            path = text["s3://".Length..];
        }

        var parts = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var bucket = parts.FirstOrDefault("");
        if (bucket.Length is < 3 or > 63 || !bucket.All(IsNameLetter) || path.Length > 800)
        {
            throw setting.Invalid(
                "Write a bucket's name, with a folder if you like: my-bucket/flink."
            );
        }

        return (bucket, string.Concat(parts.Skip(1).Select(folder => folder + "/")));
    }

    private static string[] ReadIds(Setting setting, int most, Setting partner)
    {
        var ids = setting
            .List()
            .SelectMany(part => part.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))
            .Distinct()
            .ToArray();
        var wantsVpc = setting.Text is not null || partner.Text is not null;
        return ids.Length > most || (wantsVpc && ids is [])
            ? throw setting.Invalid($"A VPC needs 1 to {most} of them, and {partner.Name}.")
            : ids;
    }

    private static OrderedDictionary<string, string> ReadTags(Setting setting)
    {
        var tags = new OrderedDictionary<string, string>();
        foreach (var tag in setting.List())
        {
            var parts = tag.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts is not [{ Length: > 0 and <= 128 } key, { Length: <= 256 } value])
            {
                throw setting.Invalid(
                    "Write key=value;key=value, "
                        + "with keys of up to 128 characters and values of up to 256."
                );
            }

            tags[key] = value;
        }

        return tags.Count <= 50 ? tags : throw setting.Invalid("Write up to 50 tags.");
    }
}
