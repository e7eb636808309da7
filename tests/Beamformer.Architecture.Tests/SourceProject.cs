using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Beamformer.Architecture.Tests;

/// <summary>A file's first use of a type. Paths are relative to the project's folder, with forward slashes.</summary>
/// <param name="File">The file that uses the type.</param>
/// <param name="Line">From 1.</param>
/// <param name="Type">The full name, without type arguments.</param>
/// <param name="DeclaredIn">The project's files that declare it. Empty for a type from another assembly.</param>
internal sealed record TypeUse(string File, int Line, string Type, ImmutableArray<string> DeclaredIn)
{
    public bool IsDeclaredIn(string place) => DeclaredIn.Any(file => SourceProject.IsIn(file, place));

    public override string ToString() => $"{File}:{Line} uses {Type}";
}

/// <summary>
/// Which types each file of a project uses, as the compiler binds them. Namespaces play no part, and unlike the compiled code, the
/// source still shows constants and enums. Comments are no use of a type.
/// </summary>
internal sealed class SourceProject
{
    private static readonly SymbolDisplayFormat FullName = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces
    );
    private static readonly PortableExecutableReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];
    private static readonly Lazy<SourceProject> LazyDsp = new(() => Built("Beamformer.Dsp", "Beamformer.Dsp"));
    private static readonly Lazy<SourceProject> LazyHardware = new(() => Built("Beamformer.Hardware", "Beamformer.Hardware"));
    private static readonly Lazy<SourceProject> LazyHost = new(() => Built("Beamformer.Host", "beamformer"));

    /// <summary>Takes paths relative to the project's folder. Files under obj/ or outside the folder are bound, but not judged.</summary>
    public SourceProject(string assemblyName, params IEnumerable<(string Path, string Text)> sources)
    {
        var compilation = CSharpCompilation.Create(
            assemblyName,
            sources.Select(source => CSharpSyntaxTree.ParseText(source.Text, path: source.Path)),
            References.Where(reference => Path.GetFileNameWithoutExtension(reference.FilePath) != assemblyName),
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, allowUnsafe: true)
        );
        var written = compilation.SyntaxTrees.Where(tree => IsWritten(tree.FilePath)).ToArray();
        Files = [.. written.Select(tree => tree.FilePath)];
        Uses = [.. written.AsParallel().AsOrdered().SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree)))];
    }

    public static SourceProject Dsp => LazyDsp.Value;

    public static SourceProject Hardware => LazyHardware.Value;

    public static SourceProject Host => LazyHost.Value;

    public ImmutableArray<string> Files { get; }

    public ImmutableArray<TypeUse> Uses { get; }

    /// <summary>The uses in some folders, with their subfolders, or in single files. Other assemblies' types are included.</summary>
    public TypeUse[] UsesBy(params string[] places)
    {
        // A rule about a misspelt folder would hold for ever.
        Assert.All(places, place => Assert.True(Files.Any(file => IsIn(file, place)), $"There is no source in {place}."));
        return [.. Uses.Where(use => places.Any(place => IsIn(use.File, place)))];
    }

    /// <summary>A place is a folder such as "Cli" or "Cli/Calibrate", a file, or "." for the files at the project's root.</summary>
    public static bool IsIn(string file, string place) =>
        place == "." ? !file.Contains('/') : file == place || file.StartsWith($"{place}/", StringComparison.Ordinal);

    private static SourceProject Built(string project, string assemblyName)
    {
        var folder = Repository.PathOf($"src/{project}");
        string Relative(string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

        return new SourceProject(assemblyName, CompiledSources.Of(assemblyName).Select(source => (Relative(source.Path), source.Text)));
    }

    private static bool IsWritten(string path) => !IsIn(path, "obj") && !IsIn(path, "..");

    private static IEnumerable<TypeUse> UsesIn(SemanticModel model)
    {
        // Code that does not bind would hide its uses.
        Assert.Empty(model.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error).ToArray());

        var seen = new HashSet<string>();
        foreach (var node in model.SyntaxTree.GetRoot().DescendantNodes().OfType<ExpressionSyntax>())
        {
            foreach (var type in TypesAt(model, node))
            {
                var name = type.ToDisplayString(FullName);
                if (!seen.Add(name))
                {
                    continue;
                }

                var line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                var files = type.DeclaringSyntaxReferences.Select(declaration => declaration.SyntaxTree.FilePath).Where(IsWritten);
                yield return new TypeUse(model.SyntaxTree.FilePath, line, name, [.. files]);
            }
        }
    }

    /// <summary>The expression's own type, and the type that it names or whose member it names.</summary>
    private static IEnumerable<INamedTypeSymbol> TypesAt(SemanticModel model, ExpressionSyntax node)
    {
        var symbol = model.GetSymbolInfo(node).Symbol;
        return Parts(symbol as ITypeSymbol ?? symbol?.ContainingType).Concat(Parts(model.GetTypeInfo(node).Type));
    }

    private static IEnumerable<INamedTypeSymbol> Parts(ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => Parts(array.ElementType),
            INamedTypeSymbol { IsAnonymousType: true } or IErrorTypeSymbol => [],
            INamedTypeSymbol { IsUnboundGenericType: true } open => [open.OriginalDefinition],
            INamedTypeSymbol named => [named.OriginalDefinition, .. Parts(named.ContainingType), .. named.TypeArguments.SelectMany(Parts)],
            _ => [],
        };
}
