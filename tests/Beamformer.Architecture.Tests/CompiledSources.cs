using System.IO.Compression;
using System.Reflection.Metadata;

namespace Beamformer.Architecture.Tests;

/// <summary>Reads what the compiler was given from an assembly's PDB, which lists every file and holds the generated ones.</summary>
internal static class CompiledSources
{
    private static readonly Guid EmbeddedSource = new("0E8A571B-6926-466E-B4AD-8AB04611F5FE");

    public static (string Path, string Text)[] Of(string assemblyName)
    {
        var pdbPath = Path.Combine(AppContext.BaseDirectory, $"{assemblyName}.pdb");
        using var provider = MetadataReaderProvider.FromPortablePdbStream(File.OpenRead(pdbPath));
        var pdb = provider.GetMetadataReader();
        return [.. pdb.Documents.Select(document => Read(pdb, document))];
    }

    private static (string Path, string Text) Read(MetadataReader pdb, DocumentHandle document)
    {
        var path = pdb.GetString(pdb.GetDocument(document).Name);
        var embedded = pdb.GetCustomDebugInformation(document)
            .Select(pdb.GetCustomDebugInformation)
            .Where(entry => pdb.GetGuid(entry.Kind) == EmbeddedSource)
            .Select(entry => pdb.GetBlobBytes(entry.Value))
            .SingleOrDefault();
        return (path, embedded is null ? File.ReadAllText(path) : Unpack(embedded));
    }

    /// <summary>The blob opens with the text's size if the rest is deflated, and with 0 if it is not.</summary>
    private static string Unpack(byte[] blob)
    {
        var body = new MemoryStream(blob[sizeof(int)..]);
        using var reader = new StreamReader(BitConverter.ToInt32(blob) == 0 ? body : new DeflateStream(body, CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
