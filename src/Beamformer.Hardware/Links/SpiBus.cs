using System.Device.Gpio;
using System.Device.Spi;
using System.Diagnostics;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Links;

/// <summary>A real SPI bus. Its selects are the port's own, or pins, or the outputs of a decoder.</summary>
internal sealed class SpiBus(ISpiPorts ports, LinkWiring wiring) : IBus, ITriggerSource
{
    private static readonly long MicrosecondTicks = (Stopwatch.Frequency / 1_000_000) + 1;

    private readonly HostBusSettings _settings = (HostBusSettings)wiring.Settings;
    private readonly Dictionary<int, SpiDevice> _devices = [];
    private GpioController? _gpio;
    private int _decodedSelect;

    public event Action? Triggered;

    public void Open()
    {
        foreach (var select in wiring.Selects)
        {
            DeviceFor(PortSelectOf(select));
        }

        // A pin gets its level as it is opened, or it would glitch and latch. And one that is not an output ignores writes in silence.
        _decodedSelect = 0;
        foreach (var pin in wiring.Pins)
        {
            try
            {
                _gpio ??= ports.OpenGpio();
                GpioOutputs.Open(_gpio, pin, _settings.SelectPins?.Contains(pin) ?? false);
            }
            catch (Exception error) when (error is not (LinkException or OutOfMemoryException))
            {
                throw new LinkException($"pin {pin} cannot be made an output: {error.Message}", error);
            }
        }

        if (_settings.TriggerPin is { } trigger)
        {
            Watch(trigger);
        }
    }

    public void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        if (_settings.SelectPins is not { } selectPins)
        {
            Decode(select);
            Shift(PortSelectOf(select), sent, received);
            return;
        }

        SetPin(selectPins[select], false);
        for (var start = 0; start < sent.Length; start += ports.MaxTransferBytes)
        {
            var length = Math.Min(ports.MaxTransferBytes, sent.Length - start);
            Shift(_settings.CarrierSelect, sent.Slice(start, length), received.IsEmpty ? [] : received.Slice(start, length));
        }

        // After a failure the select stays low, since raising it would latch half a chain.
        SetPin(selectPins[select], true);
    }

    public void SetPin(int pin, bool high)
    {
        try
        {
            _gpio!.Write(pin, high);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new LinkException($"pin {pin} cannot be driven: {error.Message}", error);
        }

        for (var until = Stopwatch.GetTimestamp() + MicrosecondTicks; Stopwatch.GetTimestamp() < until; )
        {
            Thread.SpinWait(1);
        }
    }

    public void Close()
    {
        foreach (var device in _devices.Values)
        {
            Quietly(device.Dispose);
        }

        _devices.Clear();
        Quietly(() => _gpio?.Dispose());
        _gpio = null;
        Quietly(ports.Close);
    }

    private static void Quietly(Action release)
    {
        try
        {
            release();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // An adapter that was unplugged cannot be closed tidily, and its loss is reported already.
        }
    }

    private void Watch(int pin)
    {
        try
        {
            _gpio ??= ports.OpenGpio();
            _gpio.OpenPin(pin, PinMode.Input);
            _gpio.RegisterCallbackForPinValueChangedEvent(pin, PinEventTypes.Rising, (_, _) => Triggered?.Invoke());
        }
        catch (Exception error) when (error is not (LinkException or OutOfMemoryException))
        {
            throw new LinkException($"pin {pin} cannot be watched for triggers: {error.Message}", error);
        }
    }

    private int PortSelectOf(int select) => _settings.HasExtraSelects ? _settings.CarrierSelect : select;

    private void Decode(int select)
    {
        for (var bit = 0; bit < _settings.DecoderPins?.Count; bit++)
        {
            if (((select ^ _decodedSelect) & (1 << bit)) != 0)
            {
                SetPin(_settings.DecoderPins[bit], (select & (1 << bit)) != 0);
                _decodedSelect ^= 1 << bit;
            }
        }
    }

    private void Shift(int portSelect, ReadOnlySpan<byte> sent, Span<byte> received)
    {
        var device = DeviceFor(portSelect);
        try
        {
            if (received.IsEmpty)
            {
                device.Write(sent);
            }
            else
            {
                device.TransferFullDuplex(sent, received);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A device whose set-up failed would skip it at the next call and send anyway, so it is never used again.
            _devices.Remove(portSelect);
            Quietly(device.Dispose);
            throw new LinkException($"a transfer of {sent.Length} bytes on {ports.NameOf(portSelect)} failed: {error.Message}", error);
        }
    }

    private SpiDevice DeviceFor(int portSelect)
    {
        try
        {
            return _devices.TryGetValue(portSelect, out var device) ? device : _devices[portSelect] = ports.Open(portSelect);
        }
        catch (Exception error) when (error is not (LinkException or OutOfMemoryException))
        {
            throw new LinkException($"{ports.NameOf(portSelect)} cannot be opened: {error.Message}", error);
        }
    }
}
