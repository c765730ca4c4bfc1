using PyFlink.Core.Analysis.Scripts;
using PyFlink.Core.Engines.Flink;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Targets;
using PyFlink.Core.Resolution.Connectors;
using PyFlink.Core.Resolution.Maven;

namespace PyFlink.Core.Frontends.Import.Folders;

/// <summary>A job's jars: those that the folder has or fetches, and those it lacks.</summary>
internal sealed class JarImport(Job job)
{
    private static readonly string[] ClusterPlugins = ["flink-metrics-*", "flink-*-fs-*"];

    private readonly List<FoundJar> _committed = [];

    private Engine Engine => job.Target.Engine;

    public void Add(Clue<FoundJar> clue)
    {
        var artifact = clue.Value.Artifact;
        var isFlinks = artifact.Group is "" or "org.apache.flink";
        if (Engine.Provides(isFlinks ? "org.apache.flink" : artifact.Group, artifact.Id))
        {
            return;
        }

        if (isFlinks && ClusterPlugins.Any(pattern => Wildcard.IsMatch(pattern, artifact.Id)))
        {
            var cause = $"{artifact.Id} is a plugin of the cluster, and is left out.";
            job.Explain(clue.Location, cause, "The service has its own for S3 and for metrics.");
        }
        else if (KnownConnector.Of(artifact, Engine) is { } known)
        {
            // A POM may have brought the plain jar, and the SQL one would clash with it.
            if (!IsReferenced(Connector.Named(known.Name)!))
            {
                known.AddTo(job.Project);
            }
        }
        else if (artifact.Group is not "")
        {
            AddReference(clue.Value);
            ReportIfForOtherFlink(artifact, clue.Location);
        }
        else if (clue.Value.Entries is not null)
        {
            _committed.Add(clue.Value);
            job.Project.Add(ItemKinds.JarReference, job.ProjectPath(clue.File));
            ReportIfForOtherFlink(artifact, clue.Location);
        }
        else
        {
            var cause = $"Nothing says which artifact the jar {artifact.Id} is.";
            job.Leave(clue.Location, cause, "Add a MavenReference, or a JarReference to a copy.");
        }
    }

    /// <summary>Adds the connectors and drivers that nothing supplies.</summary>
    public void AddNeeds()
    {
        var options = job.Code.Options.Concat(SqlFileOptions()).Where(each => each.Site.MayRun);
        foreach (var option in options)
        {
            if (option.NamesFactory || option.Key == "connector")
            {
                NeedFactory(option);
            }
            else if (option.Value == "AWS_MSK_IAM")
            {
                Need(Connector.Named("msk-iam")!, option.Site.Location);
            }
        }

        NeedClasses();
        NeedDrivers();
    }

    private void AddReference(FoundJar jar)
    {
        if (Uri.TryCreate(jar.Repository, UriKind.Absolute, out var url))
        {
            job.Project.Add(ItemKinds.MavenRepository, url.Host, ("Url", jar.Repository));
        }

        job.Project.Add(
            ItemKinds.MavenReference,
            jar.Artifact.Name,
            ("Version", jar.Artifact.Version),
            ("Classifier", jar.Artifact.Classifier)
        );
    }

    private void ReportIfForOtherFlink(Artifact artifact, Location location)
    {
        if (RuntimeChoice.BuiltFor(artifact) is { } flink && flink != Engine.Number)
        {
            var cause = $"{artifact.Id} is for Flink {flink}, and the project for {Engine.Name}.";
            job.Leave(location, cause, "Name a release for that in the project.");
        }
    }

    private IEnumerable<Option> SqlFileOptions() =>
        job
            .Data.Where(file => Path.GetExtension(file) == ".sql")
            .SelectMany(file =>
            {
                var branches = new Branches([], new(job.Target.PythonVersion, isEntry: false));
                var script = new Script(job.Survey.FullPath(file), [], branches)
                {
                    Reach = Reach.Surely,
                };
                return SqlOptions.Read(job.Survey.Text(file), token =>
                    new(script, null, token.Line)
                );
            });

    private void NeedFactory(Option option)
    {
        if (option.Value is not { } identifier)
        {
            return;
        }

        var builtIn = ((FlinkEngine)Engine).Rows("flink-factories.tsv");
        if (Connector.WithIdentifier(identifier) is { } connector)
        {
            Need(connector, option.Site.Location);
        }
        else if (
            option.NamesFactory
            && !builtIn.Any(row => row["identifier"] == identifier)
            && !HasJarNamed(identifier.Split('-')[0])
        )
        {
            var cause = $"No jar is named for '{identifier}'.";
            job.Leave(
                option.Site.Location,
                cause,
                "Add a MavenReference, unless another jar has it."
            );
        }
    }

    private void NeedClasses()
    {
        var rows = ((FlinkEngine)Engine).Rows("flink-python-classes.tsv");
        var imports = job.Code.Foreign.FindAll(import => import.TopLevel == "pyflink");
        foreach (var row in rows)
        {
            // KafkaSource and its like reach Java through a builder.
            var name = row["class"].Split('.')[^1];
            string[] names = [name, name.Replace("Builder", "", StringComparison.Ordinal)];
            var import = imports.Find(each => names.Contains(each.Member))
                ?? imports.Find(each =>
                    each.Module.Contains(".connectors", StringComparison.Ordinal)
                );
            var isUsed = job.Code.Statements.Any(each => !each.IsImport() && each.Mentions(names));
            if (import is null || !isUsed)
            {
                continue;
            }

            var java = DataTable.Words(row["java"])[0];
            if (Connector.WithClass(java) is { } connector)
            {
                Need(connector, import.Site.Location);
            }
            else if (!java.Split('.').Skip(4).Any(HasJarNamed))
            {
                var cause = "No jar is named for the connector that this line imports.";
                job.Leave(
                    import.Site.Location,
                    cause,
                    "Add a MavenReference, unless another jar has it."
                );
            }
        }
    }

    private void NeedDrivers()
    {
        if (
            !job.Project.Includes(ItemKinds.FlinkConnector).Contains("jdbc") && !HasJarNamed("jdbc")
        )
        {
            return;
        }

        var files = job
            .Code.Modules.Keys.Concat(job.Data)
            .Where(file => Path.GetExtension(file) is ".py" or ".sql");
        var texts = files.Append(job.Properties).OfType<string>().Select(job.Survey.Text).ToList();
        foreach (var row in DataTable.Read("jdbc-drivers.tsv"))
        {
            var url = $"jdbc:{row["scheme"]}:";
            var classes = DataTable.Words(row["classes"]);
            var references = job.Project.Includes(ItemKinds.MavenReference);
            var hasDriver =
                references.Any(name => name == row["artifact"] || IsDriver(name, row["scheme"]))
                || classes.Any(IsCommitted);
            if (!hasDriver && texts.Exists(text => text.Contains(url, StringComparison.Ordinal)))
            {
                job.Project.Add(
                    ItemKinds.MavenReference,
                    row["artifact"],
                    ("Version", row["version"])
                );
            }
        }
    }

    private static bool IsDriver(string name, string scheme) =>
        name.Contains(scheme, StringComparison.Ordinal)
        && !name.Contains("flink", StringComparison.Ordinal);

    private void Need(Connector connector, Location location)
    {
        // The two Kinesis connectors share classes, so either serves.
        var isSupplied =
            job.Project.Includes(ItemKinds.FlinkConnector)
                .Select(Family)
                .Contains(Family(connector.Name))
            || IsReferenced(connector)
            || connector.ClassPrefixes.Any(IsCommitted);
        if (isSupplied)
        {
            return;
        }

        if (connector.ReleaseFor(Engine) is null)
        {
            var fix = "Change FlinkVersion, or add a MavenReference.";
            job.Leave(location, connector.ExplainAbsence(job.Target), fix);
            return;
        }

        job.Project.Add(ItemKinds.FlinkConnector, connector.Name);
    }

    private static string Family(string name) => name == "kinesis-legacy" ? "kinesis" : name;

    private bool IsReferenced(Connector connector)
    {
        var references = job.Project.Includes(ItemKinds.MavenReference);
        var mark = connector.Identifiers is [] ? "" : "flink";
        return references
            .Where(name => name.Contains(mark, StringComparison.Ordinal))
            .Any(name => name.Contains(Family(connector.Name), StringComparison.Ordinal));
    }

    private bool IsCommitted(string javaName)
    {
        var path = javaName.Replace('.', '/');
        return _committed.Exists(jar => jar.Entries!.Exists(entry => Survey.IsIn(entry, path)));
    }

    private bool HasJarNamed(string word) =>
        job
            .Project.Includes(ItemKinds.MavenReference)
            .Concat(job.Project.Includes(ItemKinds.JarReference))
            .Any(name => name.Contains(word, StringComparison.Ordinal));
}
