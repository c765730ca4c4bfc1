using System.Text.Json.Nodes;
using PyFlink.Core.Engines.Flink.Running;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Platforms.ManagedFlink.Publishing;

/// <summary>The step behind <c>dotnet publish</c>. It returns the files to publish.</summary>
internal static class Publication
{
    // Neither can exist, so an input that nobody completed is refused.
    private const string NoRole = "arn:aws:iam::ACCOUNT:role/ROLE";
    private const string NoBucket = "BUCKET";

    public static IReadOnlyList<PublishedFile> Write(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var project = context.Project;
        var application = BuiltApplication.Open(project);
        var settings = new ApplicationSettings(project);
        var code = CodeObject.Of(application.Path, settings.Name);
        cancellation.ThrowIfCancellationRequested();

        PublishedFile Published(string path, string name) => new(path, name, project.Location);

        PublishedFile Json(string name, JsonNode content)
        {
            var path = project.IntermediatePath(Path.Combine("publish", name));
            JsonFile.Write(path, content);
            return Published(path, name);
        }

        ReportPlaceholders(context, settings);
        var groups = application.Properties;
        var partition = CodeLocation.PartitionOf(settings.Role, settings.Region);
        var key = settings.KeyPrefix + code.FileName;
        var location = new CodeLocation(partition, settings.Bucket ?? NoBucket, key);
        var create = ApiRequests.Create(settings, settings.Role ?? NoRole, location, groups);
        var deployment = ProjectSnapshot.PropertiesToJson(
            project,
            ApplicationSettings.Published.Select(property => property.Name)
        );
        deployment.Insert(0, ServiceProperties.ApplicationName.Name, settings.Name);
        return
        [
            Published(code.Path, code.FileName),
            Json(PropertyGroups.FileName, groups.ToJson()),
            Json(ApplicationSettings.FileName, deployment),
            Json("cloudformation.json", CloudFormationTemplate.Of(settings, code, groups)),
            Json("create-application.json", create),
            Json("update-application.json", Update(settings, location, groups)),
            Json("bom.cdx.json", BillOfMaterials.Of(context, settings, code)),
        ];
    }

    private static JsonObject Update(
        ApplicationSettings settings,
        CodeLocation code,
        PropertyGroups groups
    ) =>
        new JsonObject
        {
            ["ApplicationName"] = settings.Name,
            ["ServiceExecutionRoleUpdate"] = settings.Role,
            ["ApplicationConfigurationUpdate"] = ApiRequests.ConfigurationUpdate(
                code,
                groups,
                settings.Values
            ),
            ["RunConfigurationUpdate"] = settings.Restore.ToJsonUnlessDefault(),
        }.WithoutEmpty();

    private static void ReportPlaceholders(BuildContext context, ApplicationSettings settings)
    {
        string?[] unset =
        [
            settings.Role is null ? ServiceProperties.ServiceExecutionRole.Name : null,
            settings.Bucket is null ? ServiceProperties.CodeBucket.Name : null,
        ];
        if (Wording.List(unset.OfType<string>()) is { Length: > 0 } names)
        {
            context.Log.Report(
                Problems.PublishedPlaceholders.At(
                    context.Project.Location,
                    $"The inputs for the AWS CLI hold placeholders for {names}.",
                    "To use those files, set the properties. "
                        + "cloudformation.json takes them as parameters."
                )
            );
        }
    }
}
