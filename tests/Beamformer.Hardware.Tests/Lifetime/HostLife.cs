using Beamformer.Hardware.Controller;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Tests.Lifetime;

/// <summary>One run of the host, which dies after a number of steps. As after <c>kill -9</c>, nothing more reaches the wires.</summary>
internal sealed class HostLife(int steps = int.MaxValue)
{
    private int _stepsTaken;
    private volatile int _lastStep = steps;

    public int StepsTaken => Volatile.Read(ref _stepsTaken);

    public bool IsDead => StepsTaken > _lastStep;

    public void Kill() => _lastStep = -1;

    /// <summary>A bus of the host's own, whose pins keep their levels when it dies.</summary>
    public IBus Holding(IBus bus) => new MortalBus(this, bus);

    public IByteChannel TalkingTo(EmulatedController controller) => new MortalChannel(this, controller);

    private void Step()
    {
        if (Interlocked.Increment(ref _stepsTaken) > _lastStep)
        {
            throw new LinkException("the host is dead.");
        }
    }

    private sealed class MortalBus(HostLife life, IBus bus) : IBus
    {
        public void Open() { }

        public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
        {
            life.Step();
            bus.Transfer(select, sent, received);
        }

        public void SetPin(int pin, bool high)
        {
            life.Step();
            bus.SetPin(pin, high);
        }

        public void Close() { }
    }

    private sealed class MortalChannel(HostLife life, EmulatedController controller) : IByteChannel
    {
        private readonly FrameReader _requests = new(Protocol.MaxPayloadBytes);
        private readonly byte[] _reply = new byte[FrameCodec.MaxFrameBytes(Protocol.MinPayloadBytes)];
        private int _replyBytes;

        public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
        {
            life.Step();
            while (_requests.TryRead(ref bytes, out var request))
            {
                _replyBytes = FrameCodec.Encode(controller.Answer(request), _reply);
            }
        }

        public int Read(Span<byte> buffer, TimeSpan timeout)
        {
            (var count, _replyBytes) = (_replyBytes, 0);
            _reply.AsSpan(0, count).CopyTo(buffer);
            return count;
        }

        public void Dispose() { }
    }
}
