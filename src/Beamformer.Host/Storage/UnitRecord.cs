using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Storage;

/// <summary>Which configuration a state folder belongs to, so that an edit of it can be told from another unit.</summary>
internal sealed record UnitRecord
{
    public const int CurrentVersion = 1;

    public required int Version { get; init; }

    public string? Id { get; init; }

    public required string Name { get; init; }

    /// <summary>False where the name is only that of the configuration's file.</summary>
    public required bool HasOwnName { get; init; }

    /// <summary>The configuration's path.</summary>
    public string? Configuration { get; init; }

    public required int ElementCount { get; init; }

    /// <summary>As in <see cref="ArrayIdentity"/>.</summary>
    public required string Layout { get; init; }

    /// <summary>As in <see cref="ArrayIdentity"/>.</summary>
    public required string Wiring { get; init; }

    /// <summary>Each link's name, and its device if it has one.</summary>
    public required IReadOnlyList<string> Links { get; init; }

    /// <summary>The folders whose state has been copied here.</summary>
    public IReadOnlyList<string> Adopted { get; init; } = [];

    /// <summary>The <see cref="OtherUnit.Mark"/> of each state that has been adopted or dismissed, and is not offered again.</summary>
    public IReadOnlyList<string> Settled { get; init; } = [];

    /// <summary>The lists of <paramref name="earlier"/> carry over.</summary>
    public static UnitRecord Of(ArraySetup setup, ArrayIdentity identity, UnitRecord? earlier) =>
        new()
        {
            Version = CurrentVersion,
            Id = setup.File.Id,
            Name = setup.Name,
            HasOwnName = setup.File.Name is not null,
            Configuration = setup.FilePath,
            ElementCount = setup.Array.Count,
            Layout = identity.Layout,
            Wiring = identity.Wiring,
            Links = [.. setup.Wiring.Links.Select(link => $"{link.Name} {link.Settings.Resource}".Trim()).Order(StringComparer.Ordinal)],
            Adopted = earlier?.Adopted ?? [],
            Settled = earlier?.Settled ?? [],
        };
}

/// <summary>A folder's <see cref="UnitRecord"/>.</summary>
internal sealed class UnitRecords(UnitFolder folder)
{
    private const string FileName = "unit.json";

    /// <summary>Null if there is none, or if it is damaged: it holds nothing that the array needs, and is then written afresh.</summary>
    public UnitRecord? Current
    {
        get
        {
            try
            {
                return VersionedJson.ReadFile<UnitRecord>(folder.PathOf(FileName), UnitRecord.CurrentVersion);
            }
            catch (InvalidInputException)
            {
                return null;
            }
        }
    }

    public static FileWrite Recording(UnitRecord record) => new(FileName, () => JsonFormat.Write(record));
}
