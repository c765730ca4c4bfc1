using PyFlink.Core.Packaging.Layout;

namespace PyFlink.Core.Tests.Engines.Local;

/// <summary>Leaves in a project what a build would.</summary>
internal static class Built
{
    public static TestProject WithZip(
        this TestProject project,
        params (string Name, string Text)[] more
    )
    {
        project.Write(
            "bin/app.zip",
            TestZip.Of([("main.py", "print('hello')"), (ApplicationLayout.JarName, "jar"), .. more])
        );
        return project.Set(
            "FlinkVersion",
            project.Properties.GetValueOrDefault("FlinkVersion", "1.20")
        );
    }

    /// <param name="groups">Further groups, as JSON.</param>
    public static TestProject WithProperties(
        this TestProject project,
        string groups = "",
        string runOptions = ""
    )
    {
        project.Write(
            "bin/application_properties.json",
            $$"""
            [ { "PropertyGroupId": "{{PropertyGroups.RunOptions}}",
                "PropertyMap": { "python": "main.py", "jarfile": "{{ApplicationLayout.JarName}}", {{runOptions}} } }, {{groups}} ]
            """
        );
        return project;
    }
}
