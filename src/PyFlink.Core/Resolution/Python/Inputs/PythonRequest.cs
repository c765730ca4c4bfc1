using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>Everything that a project asks of Python packages, from its items and its requirements files.</summary>
internal sealed class PythonRequest
{
    private readonly List<UserRequirement> _requirements = [];

    private PythonRequest(BuildContext context, Target target, Downloader downloader) =>
        (Context, Target, Downloader, Environment) = (
            context,
            target,
            downloader,
            MarkerEnvironment.Of(target)
        );

    /// <summary>Requirements and constraints whose markers hold on the target, in the order in which they were written.</summary>
    public IReadOnlyList<UserRequirement> Requirements => _requirements;

    public PipOptions Options { get; } = new();

    internal BuildContext Context { get; }

    internal Target Target { get; }

    internal Downloader Downloader { get; }

    internal MarkerEnvironment Environment { get; }

    /// <summary>A library's requirements are kept whatever their markers say, since the application's target decides.</summary>
    internal bool IsForAnyTarget { get; private init; }

    /// <param name="downloader">For a requirements file that includes another by its URL.</param>
    public static async Task<PythonRequest> ReadAsync(
        BuildContext context,
        Downloader downloader,
        CancellationToken cancellation,
        bool forAnyTarget = false
    )
    {
        var request = new PythonRequest(context, context.Project.Target, downloader)
        {
            IsForAnyTarget = forAnyTarget,
        };
        foreach (var item in context.Project.Items(ItemKinds.PythonPackage))
        {
            request.AddItem(item);
        }

        foreach (var item in context.Project.Items(ItemKinds.PythonRequirements))
        {
            await new RequirementsFile(request, cancellation).ReadAsync(
                Address.OfPath(context.Project.FullPath(item.Include)),
                item.Location
            );
        }

        return request;
    }

    internal void Add(UserRequirement? requirement)
    {
        if (requirement is not null)
        {
            _requirements.Add(requirement);
        }
    }

    private static SpecifierSet ReadVersions(Setting version)
    {
        try
        {
            return SpecifierSet.Parse(
                version.Text switch
                {
                    null or "*" => "",
                    [var first, ..] when char.IsAsciiLetterOrDigit(first) => "==" + version.Text,
                    _ => version.Text,
                }
            );
        }
        catch (FormatException exception)
        {
            throw Problems.InvalidRequirement.Exception(
                version.Location,
                $"The Version '{version.Text}' is not valid: {exception.Message}.",
                "Write one version, or a range as pip does: >=1.2,<2."
            );
        }
    }

    private void AddItem(ProjectItem item)
    {
        if (new RequirementLine(this, item.Location).Read(item.Include) is not { } read)
        {
            return;
        }

        var extras = RequirementLine.Parsing(
            string.Join(',', item["Extras"].List()),
            item.Location,
            Requirement.ParseExtras
        );
        Add(
            read with
            {
                Requirement = read.Requirement with
                {
                    Versions = read.Requirement.Versions.And(ReadVersions(item["Version"])),
                    Extras = [.. read.Requirement.Extras.Union(extras)],
                },
                IsImplicit = item.IsImplicit,
                Bundle = item["Bundle"].Text is null ? null : item["Bundle"].Flag(),
            }
        );
    }
}
