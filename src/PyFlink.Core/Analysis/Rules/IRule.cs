namespace PyFlink.Core.Analysis.Rules;

/// <summary>One check. It reports what it finds to its subject, and returns.</summary>
/// <typeparam name="TSubject">What it judges: a bundle, one jar of it, a note.</typeparam>
internal interface IRule<in TSubject>
{
    void Check(TSubject subject);
}
