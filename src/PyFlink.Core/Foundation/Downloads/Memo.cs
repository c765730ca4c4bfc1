namespace PyFlink.Core.Foundation.Downloads;

/// <summary>Starts each piece of work once, on the thread pool, however many ask for it.</summary>
internal sealed class Memo<T>
{
    private readonly Dictionary<string, Task<T>> _tasks = [];

    public Task<T> GetAsync(string key, Func<Task<T>> work)
    {
        lock (_tasks)
        {
            if (!_tasks.TryGetValue(key, out var task))
            {
                task = Task.Run(work);
                _tasks[key] = task;
            }

            return task;
        }
    }
}
