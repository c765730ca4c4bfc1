using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;

namespace PyFlink.Core.Resolution.Maven.Repositories;

/// <summary>The repositories that one place in the graph may use, in order.</summary>
internal sealed class RepositoryChain
{
    private RepositoryChain(IEnumerable<Repository> repositories)
    {
        Repositories = [.. repositories.DistinctBy(repository => repository.Id)];
        Key = string.Join(
            '\n',
            Repositories.Select(each => $"{each.Id} {each.Url} {each.Releases} {each.Snapshots}")
        );
    }

    public List<Repository> Repositories { get; }

    /// <summary>Equal for equal chains.</summary>
    public string Key { get; }

    /// <summary>Those of the settings, then the project's, then Maven Central.</summary>
    public static RepositoryChain Of(Project project, MavenSettings settings)
    {
        var items = project.Items(ItemKinds.MavenRepository);
        var declared = items.GroupBy(IdOf).Select(same => Read(same.Last()));
        var central = new Repository(Repository.CentralId, Repository.CentralUrl, project.Location)
        {
            Snapshots = false,
        };
        var all = settings.Repositories.Concat(declared).Append(central);
        return new(all.Select(each => each with { IsConfigured = true }));
    }

    /// <summary>Adds a POM's repositories. They lose to earlier ones with the same id.</summary>
    public RepositoryChain Then(IEnumerable<Repository> more)
    {
        bool IsNew(Repository repository) => !Repositories.Exists(each => each.Id == repository.Id);

        var added = more.Where(IsNew).ToList();
        return added.Count == 0 ? this : new([.. Repositories, .. added]);
    }

    private static string IdOf(ProjectItem item) =>
        item.Include.Equals(Repository.CentralId, StringComparison.OrdinalIgnoreCase)
            ? Repository.CentralId
            : item.Include;

    private static Repository Read(ProjectItem item)
    {
        var url = item["Url"].Text
            ?? throw Problems.InvalidSetting.Exception(
                item.Location,
                "This MavenRepository has no Url.",
                "Write <MavenRepository Include=\"an-id\" Url=\"https://...\" />. "
                    + "A folder will do as the Url."
            );
        return new(IdOf(item), url, item.Location)
        {
            AllowInsecure = item["AllowInsecureConnections"].Flag(),
            Releases = item["Releases"].Flag(byDefault: true),
            Snapshots = item["Snapshots"].Flag(byDefault: true),
        };
    }
}
