using System.Collections.Concurrent;
using System.Device.Gpio;
using System.Device.Spi;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Tests;

/// <summary>Ports with the library's own flaw: a device whose set-up failed skips it at the next call, and sends anyway.</summary>
internal sealed class FakeSpiPorts : ISpiPorts
{
    private Action<int>? _raise;

    public ConcurrentQueue<string> Log { get; } = new();

    public Func<int, bool> Fails { get; set; } = _ => false;

    /// <summary>What hangs on the port's own selects and the pins, if anything.</summary>
    public IBus? Chips { get; init; }

    public int MaxTransferBytes => 4096;

    public GpioController OpenGpio()
    {
        var pins = new Pins(Log, Chips);
        _raise = pins.Raise;
        return new GpioController(pins);
    }

    /// <summary>Gives an input pin a rising edge.</summary>
    public void Raise(int pin) => _raise!(pin);

    public string NameOf(int select) => $"port {select}";

    public SpiDevice Open(int select) => new Device(this, select);

    public void Close() { }

    /// <summary>Like the real drivers, it ignores a write to a pin that is not an output.</summary>
    private sealed class Pins(ConcurrentQueue<string> log, IBus? chips) : GpioDriver
    {
        private readonly Dictionary<int, PinMode> _modes = [];
        private readonly Dictionary<(int Pin, PinEventTypes Edge), PinChangeEventHandler> _callbacks = [];

        protected override int PinCount => 32;

        public void Raise(int pin)
        {
            Assert.Equal(PinMode.Input, _modes[pin]);
            _callbacks[(pin, PinEventTypes.Rising)](this, new PinValueChangedEventArgs(PinEventTypes.Rising, pin));
        }

        protected override void OpenPin(int pinNumber) => _modes[pinNumber] = PinMode.Input;

        protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

        protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) => PinValue.Low;

        protected override void Write(int pinNumber, PinValue value)
        {
            if (_modes[pinNumber] == PinMode.Output)
            {
                log.Enqueue($"pin {pinNumber}={(int)value}");
                chips?.SetPin(pinNumber, value == PinValue.High);
            }
        }

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => _callbacks[(pinNumber, eventTypes)] = callback;

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }

    private sealed class Device(FakeSpiPorts ports, int select) : SpiDevice
    {
        private bool _hasFailed;

        public override SpiConnectionSettings ConnectionSettings { get; } = new(0, select);

        public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, []);

        public override void Read(Span<byte> buffer) => buffer.Clear();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Assert.InRange(writeBuffer.Length, 1, ports.MaxTransferBytes);
            if (!_hasFailed && ports.Fails(select))
            {
                _hasFailed = true;
                throw new IOException("Error 22. Cannot set SPI mode");
            }

            ports.Log.Enqueue($"{(_hasFailed ? "half-configured " : "")}{select}:{Convert.ToHexString(writeBuffer)}");
            readBuffer.Clear();
            ports.Chips?.Transfer(select, writeBuffer, readBuffer);
        }
    }
}
