namespace Beamformer.Host.Configuration;

/// <summary>The files of hw-config/, which are built into the program.</summary>
internal static class Templates
{
    public const string DefaultName = "lab-sphere-92";

    /// <summary>The name by which every template's "$schema" looks for it.</summary>
    public const string SchemaFileName = "beamformer.schema.json";

    private const string Prefix = "hw-config/";

    public static string[] Names =>
        [
            .. typeof(Templates)
                .Assembly.GetManifestResourceNames()
                .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal) && resource != Prefix + SchemaFileName)
                .Select(resource => Path.GetFileNameWithoutExtension(resource))
                .Order(StringComparer.Ordinal),
        ];

    public static string Schema => Read(SchemaFileName);

    public static string TextOf(string name) => Read($"{name}.json");

    /// <summary>The first sentence of the comment that a template opens with.</summary>
    public static string SummaryOf(string name) =>
        TextOf(name)
            .Split('\n')[0]
            .TrimStart('/', ' ')
            .Replace("Fig. ", "Figure ", StringComparison.Ordinal)
            .Split(". ")[0]
            .TrimEnd('.', '\r');

    private static string Read(string fileName)
    {
        using var reader = new StreamReader(typeof(Templates).Assembly.GetManifestResourceStream(Prefix + fileName)!);
        return reader.ReadToEnd();
    }
}
