using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Python.Standards;

namespace PyFlink.Core.Resolution.Python.Inputs;

/// <summary>What a project asks of Python packages, in its items and requirements files.</summary>
internal sealed class PythonRequest(BuildContext context, Downloader downloader)
{
    private readonly List<UserRequirement> _requirements = [];

    /// <summary>Those whose markers hold on the target, with constraints, as written.</summary>
    public IReadOnlyList<UserRequirement> Requirements => _requirements;

    public PipOptions Options { get; } = new();

    public BuildContext Context => context;

    public Target Target { get; } = context.Project.Target;

    public Downloader Downloader => downloader;

    public MarkerEnvironment Environment { get; } = MarkerEnvironment.Of(context.Project.Target);

    /// <summary>A library's markers are not evaluated: the application's target decides.</summary>
    public bool IsForAnyTarget { get; private init; }

    /// <param name="downloader">For a requirements file that includes another by its URL.</param>
    public static async Task<PythonRequest> ReadAsync(
        BuildContext context,
        Downloader downloader,
        CancellationToken cancellation,
        bool forAnyTarget = false
    )
    {
        var request = new PythonRequest(context, downloader) { IsForAnyTarget = forAnyTarget };
        foreach (var item in context.Project.Items(ItemKinds.PythonPackage))
        {
            request.AddItem(item);
        }

        foreach (var item in context.Project.Items(ItemKinds.PythonRequirements))
        {
            var url = Address.OfPath(context.Project.FullPath(item.Include));
            await new RequirementsFile(request, cancellation).ReadAsync(url, item.Location);
        }

        return request;
    }

    public void Add(UserRequirement requirement) => _requirements.Add(requirement);

    private static SpecifierSet ReadVersions(Setting version)
    {
        var text = version.Text is null or "*" ? "" : version.Text;
        var isBare = text.Length > 0 && char.IsAsciiLetterOrDigit(text[0]);
        try
        {
            return SpecifierSet.Parse(isBare ? "==" + text : text);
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

        var list = string.Join(',', item["Extras"].List());
        var extras = RequirementLine.Parsing(list, item.Location, Requirement.ParseExtras);
        var requirement = read.Requirement with
        {
            Versions = read.Requirement.Versions.And(ReadVersions(item["Version"])),
            Extras = [.. read.Requirement.Extras.Union(extras)],
        };
        bool? bundle = item["Bundle"].Text is null ? null : item["Bundle"].Flag();
        Add(read with { Requirement = requirement, IsImplicit = item.IsImplicit, Bundle = bundle });
    }
}
