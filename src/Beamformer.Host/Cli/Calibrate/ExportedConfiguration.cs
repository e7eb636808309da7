using System.Text.Json;
using System.Text.Json.Nodes;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>A user's configuration, and its copy that names the exported files.</summary>
internal sealed class ExportedConfiguration
{
    public const string Patterns = "patterns/element-{n}.ffd";
    public const string PhaseTables = "states/phase-{n}.csv";
    public const string AttenuationTables = "states/attenuation-{n}.csv";

    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly string _text;
    private readonly ConfiguredFiles _files;

    /// <summary>With no path, the built-in array.</summary>
    public ExportedConfiguration(string? path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        _text = path is null ? Templates.TextOf(Templates.DefaultName) : UserFiles.ReadText(path, Limits.MaxJsonBytes);
        _files = new ConfiguredFiles(folder);
        Setup = ArraySetup.Parse(_text, path ?? "the built-in array", folder);
    }

    public ArraySetup Setup { get; }

    /// <summary>The copy, for a file in <paramref name="folder"/>.</summary>
    public string TextIn(string folder, IEnumerable<int> disabled, bool hasTables)
    {
        var root = JsonNode.Parse(_text, documentOptions: Lenient)!.AsObject();
        root.Remove("$schema");

        var array = root["array"]!.AsObject();
        array["element"] = new JsonObject
        {
            ["model"] = "embedded",
            ["files"] = Patterns,
            ["origin"] = "element",
        };
        array["disabled"] = new JsonArray([.. disabled.Select(element => JsonValue.Create(element))]);
        Repoint(array, ["positionsFile", "couplingFile"], folder);
        foreach (var zone in root["keepOut"]?.AsArray() ?? [])
        {
            Repoint(zone!.AsObject(), ["horizonFile"], folder);
        }

        if (hasTables)
        {
            NameOwnTables(root);
        }
        else if (root["stateTables"] is JsonObject tables)
        {
            Repoint(tables, [.. tables.Select(entry => entry.Key)], folder);
        }

        return root.ToJsonString(JsonFormat.Options) + "\n";
    }

    private void NameOwnTables(JsonObject root)
    {
        var tables = new JsonObject();
        foreach (var part in Setup.Wiring.Links.SelectMany(link => link.Layouts).SelectMany(layout => layout.Parts))
        {
            if (part.PhaseStates is not null)
            {
                tables[$"{part.Name}:phase"] = PhaseTables;
            }

            if (part.LossStates is not null)
            {
                tables[$"{part.Name}:attenuation"] = AttenuationTables;
            }
        }

        root["stateTables"] = tables;

        // A table gives the sign.
        foreach (var bank in root["banks"]?.AsArray() ?? [])
        {
            bank!.AsObject().Remove("phaseSign");
        }
    }

    private void Repoint(JsonObject section, string[] keys, string folder)
    {
        foreach (var key in keys.Where(key => section[key] is not null))
        {
            section[key] = Path.GetRelativePath(folder, _files.Resolve(section[key]!.ToString(), key));
        }
    }
}
