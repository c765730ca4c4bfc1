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

    /// <summary>The pyproject.toml beside the project, when there is no requirements.txt.</summary>
    public DefaultPyproject? Default { get; private set; }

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

        var files = context.Project.Items(ItemKinds.PythonRequirements);
        foreach (var item in files.Where(item => !DefaultPyproject.IsItem(item)))
        {
            var url = Address.OfPath(context.Project.FullPath(item.Include));
            await new RequirementsFile(request, cancellation).ReadAsync(url, item.Location);
        }

        request.Default = DefaultPyproject.Of(context.Project);
        if (request.Default is { } pyproject)
        {
            await pyproject.ReadAsync(request, cancellation);
        }

        return request;
    }

    public void Add(UserRequirement requirement) => _requirements.Add(requirement);

    /// <summary>
    /// For the files of tools that manage a whole environment. They must list an engine that may
    /// not be bundled, to install it for development.
    /// </summary>
    public void AddListed(UserRequirement requirement)
    {
        if (!Target.Engine.ForbiddenPackages.Contains(requirement.Name))
        {
            Add(requirement);
        }
    }

    /// <summary>A request for the same target, to try a file out on.</summary>
    public PythonRequest Empty() => new(context, downloader) { IsForAnyTarget = IsForAnyTarget };

    public bool Wants(Requirement requirement) =>
        IsForAnyTarget || requirement.AppliesTo(Environment);

    /// <summary>Whether the runtime's copy is the one that is used.</summary>
    public bool RuntimeOwns(string name)
    {
        var isOwned =
            Target.Engine.ForbiddenPackages.Contains(name)
            || Target.Engine.PythonPackages.Any(package => package.Owned && package.Name == name);
        return isOwned && !_requirements.Exists(each => each.Name == name && each.Bundle is true);
    }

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
