package org.virial.cli.start;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Copies the command's jar in a form that Java can archive whole, and so starts sooner.
 *
 * <p>Virial's lambdas are written out as classes. Java otherwise links each one when it first runs, and a survey runs some four
 * hundred. The known tools for this read no class file newer than Java 11's.
 */
public final class QuickJar {
    private QuickJar() {}

    /** Takes the jar, and the name of its copy. */
    public static void main(String[] args) throws IOException {
        try (FileSystem copy = FileSystems.newFileSystem(Files.copy(Path.of(args[0]), Path.of(args[1])))) {
            Path root = copy.getPath("/");
            Map<String, byte[]> files = rewrite(root.resolve("org/virial"));
            files.putAll(modernise(root.resolve("picocli")));
            for (Map.Entry<String, byte[]> made : files.entrySet()) {
                Files.write(root.resolve(made.getKey() + ".class"), made.getValue());
            }
        }
    }

    /** The classes below a folder and those of their lambdas, by their names with slashes. */
    static Map<String, byte[]> rewrite(Path folder) throws IOException {
        Map<String, ClassNode> classes = read(folder);
        List<ClassNode> all = new ArrayList<>(classes.values());
        for (ClassNode owner : classes.values()) {
            // A lambda's body is a private method, which only the members of its nest may call.
            ClassNode host =
                    owner.nestHostClass == null ? owner : Objects.requireNonNull(classes.get(owner.nestHostClass));
            for (MethodNode method : owner.methods) {
                for (AbstractInsnNode step : method.instructions.toArray()) {
                    if (step instanceof InvokeDynamicInsnNode site && LambdaClass.suits(site)) {
                        LambdaClass lambda = new LambdaClass(owner.name + "$$Lambda" + all.size(), host, site);
                        method.instructions.set(site, lambda.creation());
                        host.visitNestMember(lambda.node.name);
                        all.add(lambda.node);
                    }
                }
            }
        }
        return write(all, ClassWriter.COMPUTE_MAXS);
    }

    /** Java 5's classes have no stack maps, so each run would verify them anew, archived or not. */
    static Map<String, byte[]> modernise(Path folder) throws IOException {
        List<ClassNode> old = read(folder).values().stream()
                .filter(node -> node.version == Opcodes.V1_5)
                .toList();
        old.forEach(node -> node.version = Opcodes.V1_8);
        return write(old, ClassWriter.COMPUTE_FRAMES);
    }

    private static Map<String, byte[]> write(List<ClassNode> classes, int computed) {
        Map<String, byte[]> files = new TreeMap<>();
        for (ClassNode node : classes) {
            ClassWriter writer = new ClassWriter(computed);
            node.accept(writer);
            files.put(node.name, writer.toByteArray());
        }
        return files;
    }

    private static Map<String, ClassNode> read(Path folder) throws IOException {
        Map<String, ClassNode> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                ClassNode node = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(node, 0);
                classes.put(node.name, node);
            }
        }
        return classes;
    }
}
