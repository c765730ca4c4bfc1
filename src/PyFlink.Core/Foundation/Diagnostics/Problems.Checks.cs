namespace PyFlink.Core.Foundation.Diagnostics;

internal static partial class Problems
{
    public static readonly Problem MissingFactory = CheckError(
        5001,
        "A connector, format or catalog that the code names has no factory."
    );
    public static readonly Problem AmbiguousFactory = CheckError(
        5002,
        "A connector, format or catalog that the code names has two factories of one kind."
    );
    public static readonly Problem MissingConnectorClass = CheckError(
        5003,
        "A `pyflink.datastream` class is used without the Java classes that it calls."
    );
    public static readonly Problem MissingNamedClass = CheckError(
        5004,
        "A Java class that an option or a function names is not in the jar."
    );
    public static readonly Problem MissingModule = CheckError(
        5005,
        "An imported module is not in Python, the runtime or the zip."
    );
    public static readonly Problem ModuleNotOnWorkers = CheckError(
        5006,
        "A module that a UDF needs is outside `pyFiles`."
    );
    public static readonly Problem PythonFilesTwice = Warning(
        5007,
        "The code calls `add_python_file` although `pyFiles` is set."
    );
    public static readonly Problem MissingRequirementsFile = CheckError(
        5008,
        "`set_python_requirements` names a file that is not in the zip."
    );
    public static readonly Problem UndefinedProperty = Warning(
        5009,
        "The code reads a property group or key that is not defined."
    );
    public static readonly Problem ForbiddenOption = Warning(
        5010,
        "The code sets a Flink option that the service does not let it set."
    );
    public static readonly Problem PrintSink = Warning(
        5011,
        "A published application writes to a `print` sink."
    );
    public static readonly Problem KinesisStreamOption = CheckError(
        5012,
        "A Kinesis table has `stream` where the connector wants `stream.arn`."
    );
    public static readonly Problem UnreadableScript = Warning(
        5013,
        "A script is in an encoding that Python cannot read."
    );
    public static readonly Problem RemovedApi = CheckError(
        5014,
        "The code uses something that PyFlink has removed."
    );
    public static readonly Problem UnpackedDataFile = Warning(
        5015,
        "The code reads a file of the project that is not in the zip."
    );

    public static readonly Problem ConnectorForOtherFlink = CheckError(
        5101,
        "A connector is built for another major version of Flink, "
            + "or is one that the service refuses."
    );
    public static readonly Problem ConnectorForNewerFlink = Warning(
        5102,
        "A connector is built for a newer Flink than the runtime's."
    );
    public static readonly Problem ClassesTooNew = CheckError(
        5103,
        "A library is compiled for a newer Java than the runtime's."
    );
    public static readonly Problem MissingProvider = CheckError(
        5104,
        "A service file names a class that is not in the jar."
    );
    public static readonly Problem MskIamNotRelocated = CheckError(
        5105,
        "MSK IAM authentication is not relocated to match the SQL Kafka jar."
    );
    public static readonly Problem TwoKinesisJars = CheckError(
        5106,
        "Both Kinesis SQL jars are bundled."
    );
    public static readonly Problem MissingHadoop = CheckError(
        5107,
        "Parquet, ORC, Iceberg or Hudi is bundled without Hadoop."
    );
    public static readonly Problem IncompleteIceberg = CheckError(
        5108,
        "Iceberg lacks its relocated `HadoopUtils`, or the AWS SDK for Glue and S3."
    );
    public static readonly Problem MissingJdbcDriver = CheckError(
        5109,
        "The JDBC connector lacks a database's driver or dialect."
    );
    public static readonly Problem StaleSignature = CheckError(
        5110,
        "The jar holds the signature of a jar that was merged into it."
    );
    public static readonly Problem OverwrittenServiceFile = Warning(
        5111,
        "The jar holds a connector that its service file does not list."
    );
    public static readonly Problem CommonsCliInJar = CheckError(
        5112,
        "The jar holds commons-cli, which stops every Python job."
    );
    public static readonly Problem MissingClientLibrary = CheckError(
        5113,
        "A connector is bundled without its client library."
    );

    public static readonly Problem InvalidRunOption = CheckError(
        5201,
        "A run option is unsupported or missing, or names a path that is not in the zip."
    );
    public static readonly Problem PropertyLimit = CheckError(
        5202,
        "A property group breaks a limit of the service's API."
    );
    public static readonly Problem ForeignNativeCode = CheckError(
        5203,
        "Native code is for another system, processor, Python or glibc."
    );
    public static readonly Problem ZipTooLarge = CheckError(
        5204,
        "The zip is over the service's limit of 512 MiB."
    );
    public static readonly Problem SecretInZip = Warning(
        5205,
        "The zip holds what looks like a secret."
    );
    public static readonly Problem RuntimePackageReplaced = CheckError(
        5206,
        "A bundled package replaces one that PyFlink depends on."
    );
    public static readonly Problem MacOSMetadata = CheckError(
        5207,
        "The zip holds the `__MACOSX` folder that Finder adds."
    );
    public static readonly Problem BackslashesInZip = CheckError(
        5208,
        "The zip's paths have backslashes."
    );
    public static readonly Problem WrappingFolder = CheckError(
        5209,
        "The zip's files are inside a folder that the run options do not name."
    );
    public static readonly Problem SeveralJars = CheckError(
        5210,
        "The zip holds jars that the service will not load."
    );
}
