using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Engines.Local;

/// <summary>
/// The files that a build reads. They are polled, which also works in containers and on network
/// drives, and compared by content, so that a build which rewrites one does not start another.
/// </summary>
internal sealed class WatchedFiles
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<string, (string SizeAndTime, string Content)> _states = [];
    private readonly string _file;
    private string[] _neighbours = [];
    private bool _lastBuildFailed;

    /// <param name="file">The project or the zip.</param>
    public WatchedFiles(string file)
    {
        _file = file;
        Add([file]);
    }

    /// <summary>Adds what a build has read.</summary>
    /// <param name="project">
    /// Null if the build failed: any file beside the project may mend it.
    /// </param>
    public void Follow(Project? project)
    {
        _lastBuildFailed = project is null;
        _neighbours = _lastBuildFailed ? Neighbours() : [];
        Add(project?.Items("Watch").Select(item => project.FullPath(item.Include)) ?? _neighbours);
    }

    /// <returns>
    /// The files that differ from when this last returned, or from when they were added.
    /// </returns>
    public async Task<IReadOnlyList<string>> NextChangeAsync(CancellationToken cancellation)
    {
        var changed = new List<string>();
        while (true)
        {
            // An editor may take several steps to save, so this waits for a quiet moment.
            await Task.Delay(changed is [] ? Interval : Interval / 4, cancellation);
            var more = _states.Keys.ToList().FindAll(HasChanged);
            if (_lastBuildFailed && changed is [])
            {
                more.AddRange(Neighbours().Except(_neighbours));
            }

            if (more is [] && changed is not [])
            {
                return [.. changed.Distinct()];
            }

            changed.AddRange(more);
        }
    }

    private string[] Neighbours()
    {
        static IEnumerable<string> FilesIn(string folder) =>
            Directory
                .GetFiles(folder, "*", new EnumerationOptions())
                .Concat(
                    Directory
                        .GetDirectories(
                            folder,
                            "*",
                            new EnumerationOptions
                            {
                                AttributesToSkip =
                                    FileAttributes.Hidden | FileAttributes.ReparsePoint,
                            }
                        )
                        .Where(IsSource)
                        .SelectMany(FilesIn)
                );

        return [.. FilesIn(Path.GetDirectoryName(_file)!)];
    }

    private static bool IsSource(string folder) =>
        Path.GetFileName(folder)
            is not (
                "bin"
                or "obj"
                or "target"
                or "__pycache__"
                or "node_modules"
                or "site-packages"
            );

    private void Add(IEnumerable<string> paths)
    {
        foreach (var path in paths.Where(path => !_states.ContainsKey(path)))
        {
            _states[path] = ("", "");
            HasChanged(path);
        }
    }

    private bool HasChanged(string path)
    {
        try
        {
            var (before, sizeAndTime) = (
                _states[path],
                FileState.SizeAndTime(FileState.Resolve(path))
            );
            if (sizeAndTime == before.SizeAndTime)
            {
                return false;
            }

            _states[path] = (sizeAndTime, FileState.Of(path));
            return _states[path].Content != before.Content;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // An editor is replacing it.
            return false;
        }
    }
}
