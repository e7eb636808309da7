using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>What was in a beam's way, and what was done about it. Two that say the same are equal.</summary>
/// <param name="IsBlank">Nothing is radiated. Otherwise the beam is on, without some nulls.</param>
/// <param name="Cause">Names the zone or the nulls, as in <c>keep-out zone "ground"</c>.</param>
/// <param name="DroppedNulls">A bit for each of the command's nulls that is left out.</param>
internal sealed record Blockage(bool IsBlank, string Cause, ulong DroppedNulls = 0)
{
    public static string CauseOf(Obstacle obstacle, BeamCommand command) =>
        obstacle switch
        {
            { Zone: { } zone } => $"keep-out zone \"{zone}\"",
            { Null: { } index } => NameOfNull(command, index),
            _ => string.Join(" and ", Enumerable.Range(0, command.Nulls?.Count ?? 0).Select(index => NameOfNull(command, index))),
        };

    public static Blockage Dropping(BeamCommand command, ulong nulls)
    {
        var dropped = Enumerable.Range(0, command.Nulls!.Count).Where(index => Has(nulls, index));
        return new Blockage(IsBlank: false, string.Join(" and ", dropped.Select(index => NameOfNull(command, index))), nulls);
    }

    public bool Drops(int index) => Has(DroppedNulls, index);

    /// <summary>The command without the nulls that are dropped.</summary>
    public BeamCommand Reduced(BeamCommand command)
    {
        PatternNull[] kept = [.. (command.Nulls ?? []).Where((_, index) => !Drops(index))];
        return command with { Nulls = kept.Length == 0 ? null : kept };
    }

    private static bool Has(ulong bits, int index) => ((bits >> index) & 1) == 1;

    private static string NameOfNull(BeamCommand command, int index) =>
        command.Nulls![index].Standing is { } name ? $"standing null \"{name}\"" : $"nulls[{index}]";
}
