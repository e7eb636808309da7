namespace Beamformer.Dsp.Formats.Recordings;

/// <summary>A run of frames, counted from the data file's first, and the bytes that come before it.</summary>
internal sealed record Capture(long StartFrame, long HeaderBytes, double? FrequencyHz);

/// <summary>What one .sigmf-meta file says.</summary>
internal sealed record SigMfMeta(
    string Source,
    string DataName,
    SampleType Type,
    int Channels,
    double? SampleRateHz,
    Capture[] Captures,
    int TrailingBytes,
    string? Sha512,
    long? ChannelIndex
)
{
    public const string Extension = ".sigmf-meta";
    public const string DataExtension = ".sigmf-data";
    private const double MaxHz = 1e13;

    public double? FrequencyHz => Captures[0].FrequencyHz;

    public static SigMfMeta Parse(string text, string source)
    {
        var root = MetaNode.Parse(text, source);
        var global = root.Required("global");
        Require.That(
            global.Optional("core:metadata_only")?.Value.ValueKind != System.Text.Json.JsonValueKind.True,
            source,
            "core:metadata_only says that it has no samples; use a recording with data."
        );
        return new SigMfMeta(
            source,
            global.Optional("core:dataset") is { } dataset ? Beside(source, dataset.Text()) : Path.ChangeExtension(source, DataExtension),
            SampleType.Parse(global.Required("core:datatype").Text(), source),
            (int)(global.Optional("core:num_channels")?.Whole(1, Limits.MaxRecordingChannels) ?? 1),
            global.Optional("core:sample_rate")?.Number(1e-3, MaxHz),
            CapturesOf(root.Optional("captures")?.Items() ?? [], global.Optional("core:offset")?.Whole() ?? 0, source),
            (int)(global.Optional("core:trailing_bytes")?.Whole(0, Limits.MaxTrailingBytes) ?? 0),
            global.Optional("core:sha512")?.Text(),
            global.Optional("spatial:channel_index")?.Whole()
        );
    }

    /// <summary>
    /// The name of a file that <paramref name="source"/> mentions. Metadata comes from anywhere, so it may not reach outside its folder.
    /// </summary>
    public static string Beside(string source, string name)
    {
        var parts = name.Split('/', '\\');
        Require.That(
            parts.All(part => part.TrimEnd(' ').Length > 0 && part.TrimEnd(' ') != "..")
                && !name.Any(letter => letter == ':' || char.IsControl(letter)),
            source,
            $"{Spelling.Quoted(name)} is not a file inside the recording's folder; put the file there, and give its plain name."
        );
        return Path.Combine([Path.GetDirectoryName(source) ?? "", .. parts.Where(part => part != ".")]);
    }

    private static Capture[] CapturesOf(MetaNode[] nodes, long offset, string source)
    {
        var starts = Array.ConvertAll(nodes, node => node.Required("core:sample_start").Whole());
        Require.That(starts.SequenceEqual(starts.Order()), source, "the captures are out of order; sort them by core:sample_start.");

        // Indices are absolute, but some writers count from the file's start, which shows as an index below the offset.
        offset = starts is [var first, ..] && first < offset ? 0 : offset;
        var captures = new List<Capture>();
        foreach (var (node, start) in nodes.Zip(starts))
        {
            var frequencyHz = node.Optional("core:frequency")?.Number(0, MaxHz) ?? captures.LastOrDefault()?.FrequencyHz;
            captures.Add(new Capture(start - offset, node.Optional("core:header_bytes")?.Whole() ?? 0, frequencyHz));
        }

        return captures.Count == 0 ? [new Capture(0, 0, null)] : [.. captures];
    }
}
