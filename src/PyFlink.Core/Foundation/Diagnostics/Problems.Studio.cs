namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem NotANote = Error(6001, "The file is not a Zeppelin note.");
    public static readonly Problem SeveralNotes = Error(
        6002,
        "The project has more than one `StudioNote`."
    );
    public static readonly Problem InvalidDirective = Error(
        6003,
        "The local properties of a paragraph's `%` directive are malformed."
    );
    public static readonly Problem ParagraphSyntax = Error(
        6004,
        "A paragraph has an unclosed string, comment or bracket, or another slip of syntax."
    );
    public static readonly Problem UnsupportedInterpreter = CheckError(
        6010,
        "A paragraph uses an interpreter that cannot be deployed."
    );
    public static readonly Problem PythonWithScala = Error(
        6011,
        "A note has both Python and Scala paragraphs."
    );
    public static readonly Problem ZeppelinContext = CheckError(
        6012,
        "A note needs a result from the Zeppelin context `z`."
    );
    public static readonly Problem IgnoredZeppelinCall = Warning(
        6013,
        "A call of `z` that returns nothing does nothing in an application."
    );
    public static readonly Problem SeveralJobs = CheckError(
        6014,
        "A note starts more than one Flink job."
    );
    public static readonly Problem NoJob = CheckError(6015, "A note starts no Flink job.");
    public static readonly Problem DoubtfulJobCount = Warning(
        6016,
        "A note's code seems to start no Flink job, or may start several."
    );
    public static readonly Problem DynamicForm = CheckError(6017, "A note has a dynamic form.");
    public static readonly Problem NoCode = Error(
        6018,
        "A note has no enabled paragraph with code."
    );
    public static readonly Problem IgnoredParallelism = Warning(
        6019,
        "The parallelism in a paragraph's directive is ignored."
    );
    public static readonly Problem BatchEnvironment = CheckError(
        6020,
        "A note uses a batch environment."
    );
    public static readonly Problem OldPlanner = CheckError(
        6021,
        "A note uses the old Flink planner."
    );
    public static readonly Problem IPythonSyntax = Error(
        6022,
        "A Python paragraph has a `!` command or an IPython magic."
    );
    public static readonly Problem CaseClassParameter = CheckError(
        6023,
        "A function given to an operator such as `map` takes a Scala case class."
    );
    public static readonly Problem BareSelect = CheckError(
        6030,
        "A SQL paragraph has a query whose result goes nowhere."
    );
    public static readonly Problem DdlAfterDml = CheckError(
        6031,
        "A DDL statement follows an INSERT in its paragraph."
    );
    public static readonly Problem SeveralDmlParagraphs = CheckError(
        6032,
        "More than one paragraph has INSERT statements."
    );
    public static readonly Problem UnknownSqlStatement = CheckError(
        6033,
        "A statement is not one that a streaming job can run."
    );
    public static readonly Problem DisplayStatement = Warning(
        6034,
        "SHOW, DESCRIBE or EXPLAIN is left out of the application."
    );
    public static readonly Problem TableNotCreated = Warning(
        6040,
        "A note uses a table, database or catalog that it does not create."
    );
    public static readonly Problem FunctionWithoutJar = Warning(
        6041,
        "A note registers a Java function, and the project has no jar that could hold it."
    );
    public static readonly Problem GuessedPackages = Message(
        6042,
        "`dotnet flink import` has guessed Python packages from a note's imports."
    );
    public static readonly Problem ScalaUnavailable = Error(
        6050,
        "A Scala note cannot be compiled: Java is missing, or the target is not Flink 1.x."
    );
    public static readonly Problem ScalaError = Error(6051, "The Scala compiler rejects a note.");
}
