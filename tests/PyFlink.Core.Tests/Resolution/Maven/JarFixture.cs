namespace PyFlink.Core.Tests.Resolution.Maven;

/// <summary>A project whose only repository is a folder.</summary>
public abstract class JarFixture : IDisposable
{
    protected JarFixture() => Central = TestMavenRepository.For(Project);

    private protected TestProject Project { get; } = new();

    private protected TestMavenRepository Central { get; }

    protected string LockText => Project.Root.Read("app/flink.lock.json");

    public void Dispose()
    {
        Project.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Gives Maven Central's place to another URL.</summary>
    protected void UseCentral(Uri url) =>
        Project.Items[0] = Project.Items[0].With("Url", url.AbsoluteUri);

    protected void WriteSettings(string body) =>
        Project.Root.Write("home/.m2/settings.xml", $"<settings>{body}</settings>");
}
