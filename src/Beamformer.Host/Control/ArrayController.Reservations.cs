using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;

namespace Beamformer.Host.Control;

internal sealed partial class ArrayController
{
    private volatile Reservation? _reservation;

    public Task<Reservation> ReserveAsync(string source, long epoch) => _thread.Enqueue(epoch, () =>
        {
            RequireUnreserved();
            var reservation = new Reservation(source, Hardware.RequireHealthy(null));
            StopScan($"A measurement from {source} took its place.");
            Journal.Record(source, "started a measurement");
            return _reservation = reservation;
        });

    public Task LatchReservedAsync(Reservation reservation, ChannelCodes[] codes, SignalPath path, BeamSolution? beam = null) =>
        _thread.Enqueue(_thread.Epoch, () =>
        {
            RequireUndisturbed(reservation);
            return reservation.Sequence = Hardware.Latch(codes, path, new Commanded(reservation.Source, DateTimeOffset.UtcNow, beam));
        });

    /// <summary>Throws unless the array still holds what the reservation last latched.</summary>
    public void RequireUndisturbed(Reservation reservation)
    {
        if (_reservation != reservation)
        {
            throw new OperationCanceledException();
        }

        if (Hardware.Status is var status && (status.Sequence != reservation.Sequence || status.State == ArrayState.Faulted))
        {
            throw new ConflictException($"A fault made the array safe. {status.LastFault}");
        }
    }

    /// <summary>Goes safe, unless "safe" has ended the reservation already and someone else may be steering by now.</summary>
    public Task ReleaseAsync(Reservation reservation) =>
        _reservation == reservation
            ? _thread.EnqueueStop(() =>
                Interlocked.CompareExchange(ref _reservation, null, reservation) == reservation ? GoSafe(reservation.Source) : 0
            )
            : Task.CompletedTask;

    public void RequireUnreserved()
    {
        if (_reservation is not null)
        {
            throw new ConflictException("A measurement is running. Wait for it, cancel it, or go safe.");
        }
    }
}
