using System.Numerics;
using System.Security.Cryptography;
using System.Text.Json;
using Beamformer.Dsp.Formats.Recordings;

namespace Beamformer.Dsp.Formats;

/// <summary>
/// A multi-channel SigMF recording, interleaved or a collection. Its samples are read as a stream each time that they are used.
/// </summary>
public sealed class SigMfRecording
{
    internal const string CollectionExtension = ".sigmf-collection";

    private readonly Func<string, Stream> _open;
    private readonly List<string> _metaWarnings = [];

    private SigMfRecording(string name, Func<string, Stream> open)
    {
        Require.That(
            !name.EndsWith(".sigmf", StringComparison.OrdinalIgnoreCase),
            name,
            "this is a SigMF archive; unpack it with tar -xf, and name the .sigmf-meta inside."
        );
        (Name, _open) = (
            name.EndsWith(SigMfMeta.DataExtension, StringComparison.OrdinalIgnoreCase)
                ? Path.ChangeExtension(name, SigMfMeta.Extension)
                : name,
            open
        );
        var text = ReadText(Name).Text;
        Parts = MetaNode.Parse(text, Name).Optional("collection") is { } collection ? PartsOf(collection) : [SigMfMeta.Parse(text, Name)];
        Channels = Parts.Sum(part => part.Channels);
        Require.That(
            Channels <= Limits.MaxRecordingChannels,
            Name,
            $"it has {Channels} channels; the limit is {Limits.MaxRecordingChannels}."
        );
        foreach (var part in Parts)
        {
            Require.That(
                (part.SampleRateHz, part.FrequencyHz, part.Type.IsComplex) == (SampleRateHz, FrequencyHz, IsComplex),
                part.Source,
                $"its sample rate, frequency or kind of sample differs from that of {Parts[0].Source}; a collection's channels must be recorded together."
            );
        }
    }

    /// <summary>The number of channels, over all the streams of a collection.</summary>
    public int Channels { get; }

    /// <summary>The sample rate, if the metadata gives one.</summary>
    public double? SampleRateHz => Parts[0].SampleRateHz;

    /// <summary>The first capture's frequency, if the metadata gives one.</summary>
    public double? FrequencyHz => Parts[0].FrequencyHz;

    internal string Name { get; }

    internal SigMfMeta[] Parts { get; }

    internal bool IsComplex => Parts[0].Type.IsComplex;

    /// <summary>Reads and checks the metadata.</summary>
    /// <param name="name">A .sigmf-meta or .sigmf-collection file.</param>
    /// <param name="open">
    /// Opens that file and those beside it, as <see cref="File.OpenRead"/> does. The streams need not seek, and are disposed.
    /// </param>
    /// <exception cref="InvalidInputException">The metadata cannot be used.</exception>
    public static SigMfRecording Open(string name, Func<string, Stream> open) => new(name, open);

    /// <summary>One sample of every channel at a time, always in the same array. The checks on the whole run at the end.</summary>
    internal IEnumerable<Complex[]> Frames(List<string> warnings)
    {
        warnings.AddRange(_metaWarnings);
        var files = new List<DataFile>();
        try
        {
            Array.ForEach(Parts, part => files.Add(new DataFile(part, _open(part.DataName))));
            var frame = new Complex[Channels];
            long used = 0,
                skipped = 0;
            int ended;
            while ((ended = ReadFrame(files, frame)) == 0)
            {
                if (files.TrueForAll(file => file.IsAtFirstFrequency))
                {
                    used++;
                    yield return frame;
                }
                else
                {
                    skipped++;
                }
            }

            files.ForEach(file => file.VerifyHash());
            Require.That(
                used > 0,
                Name,
                "its data holds no whole frame in the first capture; check core:num_channels, core:datatype and the data file's size."
            );
            warnings.AddRange(
                files
                    .Where(file => file.LeftoverBytes > 0)
                    .Take(1)
                    .Select(file =>
                        $"{file.Meta.DataName}: its last frame is cut short, so {file.LeftoverBytes} bytes are ignored; check core:num_channels and core:datatype."
                    )
            );
            warnings.AddRange(
                ended < files.Count ? [$"{Name}: its streams differ in length, so only the first {used + skipped} frames are read."] : []
            );
            warnings.AddRange(
                skipped > 0 ? [$"{Name}: {skipped} frames lie before the first capture or at another frequency, and are left out."] : []
            );
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Returns how many of the files have ended.</summary>
    private static int ReadFrame(List<DataFile> files, Complex[] frame)
    {
        int channel = 0,
            ended = 0;
        foreach (var file in files)
        {
            ended += file.Read(frame.AsSpan(channel, file.Meta.Channels)) ? 0 : 1;
            channel += file.Meta.Channels;
        }

        return ended;
    }

    private (string Text, string Sha512) ReadText(string name)
    {
        using var stream = _open(name);
        using var hash = SHA512.Create();
        using var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Read, leaveOpen: true);
        return (TextInput.Read(hashing, name, Limits.MaxJsonBytes), Convert.ToHexString(hash.Hash!));
    }

    private SigMfMeta[] PartsOf(MetaNode collection)
    {
        var streams = collection.Required("core:streams").Items();
        Require.That(
            streams.Length is > 0 and <= Limits.MaxRecordingChannels,
            Name,
            $"core:streams must list 1 to {Limits.MaxRecordingChannels} recordings."
        );
        var parts = Array.ConvertAll(streams, stream =>
        {
            // Before version 1.2, a stream was the pair [name, hash].
            var (nameNode, hashNode) =
                stream.Value.ValueKind == JsonValueKind.Array && stream.Items() is [var first, var second]
                    ? (first, second)
                    : (stream.Required("name"), stream.Optional("hash"));
            var name = SigMfMeta.Beside(Name, nameNode.Text());
            name += name.EndsWith(SigMfMeta.Extension, StringComparison.OrdinalIgnoreCase) ? "" : SigMfMeta.Extension;
            var (text, sha512) = ReadText(name);
            if (_metaWarnings.Count == 0 && hashNode?.Text().Equals(sha512, StringComparison.OrdinalIgnoreCase) == false)
            {
                _metaWarnings.Add($"{name}: it does not match its hash in the collection, so it has been edited since.");
            }

            return SigMfMeta.Parse(text, name);
        });
        return parts.All(part => part.ChannelIndex is not null) ? [.. parts.OrderBy(part => part.ChannelIndex)] : parts;
    }
}
