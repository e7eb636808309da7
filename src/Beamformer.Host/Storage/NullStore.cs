using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

internal sealed record NullsFile(int Version, IReadOnlyList<PatternNull> Nulls);

/// <summary>Remembers the standing nulls.</summary>
internal sealed class NullStore(UnitFolder folder)
{
    private const int Version = 1;
    private const string FileName = "nulls.json";

    private string Path => folder.PathOf(FileName);

    public static FileWrite Recording(ArraySetup setup) =>
        new(FileName, () => JsonFormat.Write(new NullsFile(Version, setup.StandingNulls)));

    public IReadOnlyList<PatternNull> Read()
    {
        if (!File.Exists(Path))
        {
            return [];
        }

        try
        {
            var nulls = VersionedJson.ReadFile<NullsFile>(Path, Version).Nulls;
            StandingNullRules.Check(nulls);
            return nulls;
        }
        catch (InvalidInputException error)
        {
            // Going on without them would make beams that lack a null which someone relies on.
            throw new InvalidInputException(
                Path,
                $"the list of standing nulls cannot be read; mend it, or delete it to go on with none. {error.Message}"
            );
        }
    }
}
