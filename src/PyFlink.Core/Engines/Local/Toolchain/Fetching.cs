using PyFlink.Core.Foundation.Downloads;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Settings;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Resolution.Python.Inputs;

namespace PyFlink.Core.Engines.Local.Toolchain;

/// <summary>The settings that govern the fetching of Python and Java.</summary>
internal static class Fetching
{
    /// <summary>The setting that turns it off, as a clause, or null when it is on.</summary>
    public static string? WhyOff(Project project)
    {
        if (project[RestoreProperties.FlinkOffline].Flag())
        {
            return "FlinkOffline is set";
        }

        return project[RunProperties.FetchRuntime].Flag() ? null : "FetchRuntime is false";
    }

    /// <summary>The URL or folder that a setting names, or null.</summary>
    public static Uri? Mirror(BuildContext context, Property property)
    {
        var setting = context.Project[property];
        if (setting.Text is null)
        {
            return null;
        }

        var text = RequirementsText.Expand(setting.Text, context.Machine.Variable);
        return Address.Parse(context.Machine.ExpandHome(text), context.Project.Folder)
            ?? throw Problems.InvalidSetting.Exception(
                setting.Location,
                $"{property} holds a malformed URL.",
                "Correct it, and percent-encode any password."
            );
    }
}
