using System.Buffers;
using System.IO.Pipelines;
using Beamformer.Host.Control;

namespace Beamformer.Host.Sockets;

/// <summary>
/// A connection's input, which knows how many safes there had been when each byte arrived. It goes on receiving while earlier messages are
/// being dealt with, so one that was sent before a "safe" cannot pass for a later one by waiting its turn.
/// </summary>
internal sealed class StampedInput : PipeReader, IAsyncDisposable
{
    private static readonly PipeOptions Options = new(useSynchronizationContext: false);

    private readonly PipeReader _source;
    private readonly SafeCounter _safes;
    private readonly Pipe _pipe = new(Options);
    private readonly CancellationTokenSource _broken = new();
    private readonly Task _receiving;

    // An entry for each change of the count: the bytes from this offset on came after that many safes.
    private readonly List<(long FromOffset, long Safes)> _stamps = [];
    private ReadOnlySequence<byte> _lastRead;

    public StampedInput(PipeReader source, SafeCounter safes)
    {
        _source = source;
        _safes = safes;
        _receiving = ReceiveAsync();
    }

    /// <summary>How many bytes the reader has finished with.</summary>
    public long Consumed { get; private set; }

    /// <summary>
    /// Cancelled if the connection fails, and not if the client merely stops sending. What had arrived can still be read.
    /// </summary>
    public CancellationToken Broken => _broken.Token;

    /// <summary>A caller for the message that begins at this offset. Offsets must not go back.</summary>
    public Caller CallerAt(long offset, string source)
    {
        lock (_stamps)
        {
            _stamps.RemoveRange(0, _stamps.FindLastIndex(stamp => stamp.FromOffset <= offset));
            return new Caller(source, _safes, _stamps[0].Safes);
        }
    }

    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        var result = await _pipe.Reader.ReadAsync(cancellationToken);
        _lastRead = result.Buffer;
        return result;
    }

    public override bool TryRead(out ReadResult result)
    {
        if (!_pipe.Reader.TryRead(out result))
        {
            return false;
        }

        _lastRead = result.Buffer;
        return true;
    }

    public override void AdvanceTo(SequencePosition consumed) => AdvanceTo(consumed, consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined)
    {
        Consumed += _lastRead.IsEmpty ? 0 : _lastRead.Slice(_lastRead.Start, consumed).Length;
        _lastRead = default;
        _pipe.Reader.AdvanceTo(consumed, examined);
    }

    public override void CancelPendingRead() => _pipe.Reader.CancelPendingRead();

    public override void Complete(Exception? exception = null) => _pipe.Reader.Complete();

    public async ValueTask DisposeAsync()
    {
        await _pipe.Reader.CompleteAsync();
        _source.CancelPendingRead();
        await _receiving;
        _broken.Dispose();
    }

    private async Task ReceiveAsync()
    {
        try
        {
            await CopyAsync();
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or InvalidOperationException)
        {
            await _broken.CancelAsync();
        }
        finally
        {
            await _pipe.Writer.CompleteAsync();
        }
    }

    private async Task CopyAsync()
    {
        var receivedBytes = 0L;

        // While the pipe is full, nobody sees what arrives. All of that keeps the older stamp, until a read has to wait again.
        var isBehind = false;
        while (true)
        {
            var reading = _source.ReadAsync();
            isBehind &= reading.IsCompleted;
            var read = await reading;
            if (!isBehind)
            {
                Stamp(receivedBytes);
            }

            receivedBytes += read.Buffer.Length;
            foreach (var segment in read.Buffer)
            {
                _pipe.Writer.Write(segment.Span);
            }

            _source.AdvanceTo(read.Buffer.End);
            var flushing = _pipe.Writer.FlushAsync();
            isBehind |= !flushing.IsCompleted;
            if ((await flushing).IsCompleted || read.IsCompleted || read.IsCanceled)
            {
                return;
            }
        }
    }

    private void Stamp(long offset)
    {
        var safes = _safes.Count;
        lock (_stamps)
        {
            if (_stamps is [] || _stamps[^1].Safes != safes)
            {
                _stamps.Add((offset, safes));
            }
        }
    }
}
