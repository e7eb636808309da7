using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Host.Measuring;

/// <summary>The instruments, while someone has them. Disposing puts their settings back, and returns them.</summary>
internal sealed class Instruments(InstrumentChoice choice, Positioner? positioner, Action giveBack) : IAsyncDisposable
{
    private Receiver? _receiver;

    public Receiver Receiver => _receiver ?? throw new InvalidOperationException("The receiver is not connected.");

    public Positioner? Positioner => positioner;

    public IReadOnlyList<string> Warnings => [.. _receiver?.Warnings ?? [], .. positioner?.Warnings ?? []];

    public Task ConnectReceiverAsync(CancellationToken cancellation)
    {
        _receiver = Receivers.Create(choice.ReceiverUrl ?? throw new InvalidOperationException("No receiver was chosen."));
        return _receiver.ConnectAsync(cancellation);
    }

    /// <summary>Moves the probe if anything can. Otherwise the user has put it there.</summary>
    public async Task PlaceProbeAsync(ProbePosition probe, Polarization polarization, double? turnDeg, CancellationToken cancellation)
    {
        await (positioner?.MoveAsync(probe.Direction, turnDeg, cancellation) ?? Task.CompletedTask);
        if (choice.Simulated is not { } simulated)
        {
            return;
        }

        simulated.ProbePolarization = polarization;
        simulated.ProbeDistanceM = probe.DistanceM;
        if (!choice.IsPositionerSimulated)
        {
            simulated.Probe = positioner?.Reach.DirectionAt(positioner.Pose) ?? probe.Direction;
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            positioner?.Dispose();
            await (_receiver?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        finally
        {
            giveBack();
        }
    }
}
