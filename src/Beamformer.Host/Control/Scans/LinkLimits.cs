using Beamformer.Hardware;

namespace Beamformer.Host.Control.Scans;

/// <summary>What a scan's plan may ask of the open links. None of it sends anything or waits for a bus.</summary>
internal sealed class LinkLimits(ArrayHardware hardware)
{
    public IReadOnlyList<LinkStatus> Statuses => hardware.Status.Links;

    /// <inheritdoc cref="ArrayHardware.PlanStore"/>
    public StoredBeams PlanStore(long count) => hardware.PlanStore(count);
}
