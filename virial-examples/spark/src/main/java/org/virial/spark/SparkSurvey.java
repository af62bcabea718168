package org.virial.spark;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.virial.diagnostic.VirialException;

/** Runs the survey for each field of a manifest, one Spark task a field, and writes one Parquet catalogue. */
public final class SparkSurvey {
    /** How often Spark tries a task on a cluster, unless it is told otherwise. */
    private static final int USUAL_ATTEMPTS = 4;

    private SparkSurvey() {}

    public static void main(String[] args) {
        try {
            if (args.length != 2) {
                throw new VirialException("Give a manifest and an output: MANIFEST.csv CATALOGUE.parquet");
            }
            try (SparkSession spark = session()) {
                List<FieldJob> jobs = Manifest.read(
                        new Location(args[0]), spark.sparkContext().hadoopConfiguration());
                List<String> errors = run(spark, jobs, args[1]);
                errors.forEach(System.err::println);
                System.err.println(
                        "Surveyed " + (jobs.size() - errors.size()) + " of " + jobs.size() + " fields into " + args[1]);
            }
        } catch (VirialException | IOException e) {
            System.err.println("virial: " + e.getMessage());
            System.exit(2);
        }
    }

    /** Under spark-submit, its settings stand. Otherwise Spark runs in this process, on loopback, with no web page. */
    static SparkSession session() {
        SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "Virial survey");
        if (!conf.contains("spark.master")) {
            conf.setMaster("local[*," + USUAL_ATTEMPTS + "]")
                    .set("spark.driver.host", "127.0.0.1")
                    .set("spark.driver.bindAddress", "127.0.0.1")
                    .set("spark.ui.enabled", "false");
        }
        return SparkSession.builder().config(conf).getOrCreate();
    }

    /** Writes the catalogue, and returns the errors of the fields that failed. */
    static List<String> run(SparkSession spark, List<FieldJob> jobs, String output) throws IOException {
        Configuration own = spark.sparkContext().hadoopConfiguration();
        org.apache.hadoop.fs.Path target = new Location(output).inHadoop();
        if (target.getFileSystem(own).exists(target)) {
            throw new VirialException("The output " + output + " exists already. Give another name, or delete it.");
        }
        SerializableConfiguration hadoop = new SerializableConfiguration(own);
        int attempts = attemptsOf(spark.sparkContext().getConf());
        JavaRDD<FieldResult> results = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(jobs, jobs.size())
                .map(job ->
                        FieldResult.of(job, hadoop.value(), TaskContext.get().attemptNumber() + 1 < attempts))
                .persist(StorageLevel.MEMORY_AND_DISK());
        Map<String, FieldResult.Column> columns = new LinkedHashMap<>();
        columns.put(FieldResult.FIELD, FieldResult.Column.ofText("The field's name in the manifest"));
        columns.put(FieldResult.ERROR, FieldResult.Column.ofText("Why the field could not be surveyed"));
        results.map(FieldResult::columns).collect().forEach(columns::putAll);
        StructType schema = schemaOf(columns);
        String[] names = schema.fieldNames();
        JavaRDD<Row> rows = results.flatMap(result -> result.rows().iterator())
                .map(cells ->
                        RowFactory.create(Arrays.stream(names).map(cells::get).toArray()));
        spark.createDataFrame(rows, schema).coalesce(1).write().parquet(target.toString());
        List<String> errors =
                results.flatMap(result -> result.error().stream().iterator()).collect();
        results.unpersist();
        return errors;
    }

    /** A local master states the number of attempts in its name, and makes only one if it does not. */
    private static int attemptsOf(SparkConf conf) {
        Matcher local = Pattern.compile("local(?:\\[[^,]+(?:,\\s*(\\d+))?])?").matcher(conf.get("spark.master"));
        return local.matches()
                ? Integer.parseInt(Objects.requireNonNullElse(local.group(1), "1"))
                : conf.getInt("spark.task.maxFailures", USUAL_ATTEMPTS);
    }

    /** Parquet has no place for a unit, so each column's metadata in Spark's schema holds it. */
    private static StructType schemaOf(Map<String, FieldResult.Column> columns) {
        StructType schema = new StructType();
        for (Map.Entry<String, FieldResult.Column> entry : columns.entrySet()) {
            FieldResult.Column column = entry.getValue();
            schema = schema.add(
                    entry.getKey(),
                    switch (column.type()) {
                        case NUMBER -> DataTypes.DoubleType;
                        case COUNT -> DataTypes.IntegerType;
                        case TEXT, CAVEATS -> DataTypes.StringType;
                    },
                    true,
                    new MetadataBuilder()
                            .putString("unit", column.unit())
                            .putString("comment", column.description())
                            .build());
        }
        return schema;
    }
}
