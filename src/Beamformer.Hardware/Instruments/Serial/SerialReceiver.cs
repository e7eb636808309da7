using System.Numerics;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>A receiver on a USB serial port. The port blocks, so its work is done off the thread pool.</summary>
internal abstract class SerialReceiver(InstrumentUrl url) : Receiver(url)
{
    private SerialLine? _line;

    protected SerialLine Line => _line ?? throw new InvalidOperationException("The receiver is not connected.");

    public sealed override async Task ConnectAsync(CancellationToken cancellation) =>
        Identity = await BlockingAsync(() =>
        {
            _line = new SerialLine(Url, Timeout);
            return SetUp(cancellation);
        });

    public sealed override Task<Complex> ReadAsync(CancellationToken cancellation) => BlockingAsync(() => Read(cancellation));

    /// <summary>Gives the instrument's identity.</summary>
    protected abstract string SetUp(CancellationToken cancellation);

    /// <inheritdoc cref="Receiver.SetFrequencyAsync"/>
    protected abstract double? SetFrequency(ulong frequencyHz, CancellationToken cancellation);

    protected abstract Complex Read(CancellationToken cancellation);

    /// <inheritdoc cref="Receiver.RestoreAsync"/>
    protected abstract void Restore(CancellationToken cancellation);

    protected sealed override Task<double?> SetFrequencyAsync(double frequencyHz, CancellationToken cancellation) =>
        BlockingAsync(() => SetFrequency((ulong)Math.Round(frequencyHz), cancellation));

    protected sealed override Task RestoreAsync(CancellationToken cancellation) =>
        BlockingAsync(() =>
        {
            Restore(cancellation);
            return true;
        });

    protected sealed override void Close() => _line?.Dispose();

    private static Task<T> BlockingAsync<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
