using PyFlink.Core.Analysis.Rules;

namespace PyFlink.Core.Tests.Analysis;

public sealed class RuleListTests
{
    [Fact]
    public void Every_rule_has_a_file_of_its_name_and_is_in_a_list()
    {
        var rules = typeof(Product)
            .Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.GetInterface(typeof(IRule<>).Name) is not null)
            .ToList();
        var lists = Checkout.TextOf("src/PyFlink.Core", "*Rules.cs");

        Assert.NotEmpty(rules);
        foreach (var rule in rules)
        {
            var folder = rule.Namespace!["PyFlink.Core.".Length..].Replace('.', '/');
            var file = Checkout.PathOf($"src/PyFlink.Core/{folder}/{rule.Name}.cs");
            Assert.EndsWith("Rule", rule.Name, StringComparison.Ordinal);
            Assert.True(File.Exists(file), $"{rule.Name} has no file of its own.");
            Assert.True(lists.Contains($"new {rule.Name}("), $"{rule.Name} is in no list.");
        }
    }
}
