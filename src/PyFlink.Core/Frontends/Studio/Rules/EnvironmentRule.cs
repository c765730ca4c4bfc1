using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Frontends.Studio.Rules;

/// <summary>No batch environment, and not the old planner.</summary>
internal sealed class EnvironmentRule : IRule<CheckedNote>
{
    public void Check(CheckedNote note)
    {
        foreach (var section in note.Parsed.Code)
        {
            var isPython = section.Paragraph.Language == Language.Python;
            var fix = isPython ? "Use s_env and st_env." : "Use senv and stenv.";
            foreach (var link in section.Links)
            {
                if (IsBatch(link, isPython))
                {
                    var cause = $"{link.Name} is a batch environment, which cannot be deployed.";
                    note.Report(Problems.BatchEnvironment, section.At(link.Token), cause, fix);
                }
                else if (IsOldPlanner(link, isPython))
                {
                    var cause =
                        $"{link.Name} uses the old Flink planner, which cannot be deployed.";
                    note.Report(Problems.OldPlanner, section.At(link.Token), cause, fix);
                }
            }
        }
    }

    private static bool IsOldPlanner(Link link, bool isPython) =>
        link.Method == "useoldplanner"
        || (link.IsFree && link.Name == (isPython ? "st_env_2" : "stenv_2"));

    private static bool IsBatch(Link link, bool isPython) =>
        link.Name switch
        {
            "b_env" or "bt_env" or "bt_env_2" => link.IsFree && isPython,
            "benv" or "btenv" or "btenv_2" => link.IsFree && !isPython,
            "BatchExecutionEnvironment" or "BatchTableEnvironment" => true,
            "ExecutionEnvironment" => link.Next?.Method
                is "getexecutionenvironment"
                    or "createlocalenvironment",
            _ => false,
        };
}
