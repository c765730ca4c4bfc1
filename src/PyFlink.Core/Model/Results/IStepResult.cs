using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Results;

/// <summary>What a step hands on. MSBuild carries it to the next task as an item.</summary>
internal interface IStepResult
{
    ProjectItem ToItem();
}

/// <summary>A result that later steps read back, with <see cref="Project.Results{T}"/>.</summary>
internal interface IStepResult<TSelf> : IStepResult
    where TSelf : IStepResult<TSelf>
{
    /// <summary>
    /// The type of its MSBuild item. Users' targets name it, so it never changes.
    /// </summary>
    static abstract string Kind { get; }

    static abstract TSelf From(ProjectItem item);
}
