using Beamformer.Hardware.Instruments;

namespace Beamformer.Host.Measuring;

/// <summary>A measurement's open instruments. <paramref name="Simulated"/> is the bench that the receiver belongs to, if it does.</summary>
internal sealed record Instruments(IReceiver Receiver, Positioner? Positioner, SimulatedBench? Simulated) : IDisposable
{
    public static async Task<Instruments> ConnectAsync(
        string receiverUrl,
        string? positionerUrl,
        SimulatedBench? simulated,
        CancellationToken cancellation
    )
    {
        var receiver = await Receivers.ConnectAsync(receiverUrl, cancellation);
        try
        {
            var positioner = positionerUrl is null ? null : await Positioner.ConnectAsync(positionerUrl, cancellation);
            return new Instruments(receiver, positioner, simulated);
        }
        catch
        {
            receiver.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        Receiver.Dispose();
        Positioner?.Dispose();
    }
}
