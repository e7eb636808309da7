using System.Device.Gpio;
using System.Device.Spi;
using Beamformer.Hardware.Settings;
using Iot.Device.Ft232H;

namespace Beamformer.Hardware.Links;

/// <summary>An FT232H, through FTDI's D2XX library.</summary>
internal sealed class Ft232HPorts(Ft232HLinkSettings settings) : ISpiPorts
{
    private (Ft232HDevice Adapter, SpiDevice Shifter, GpioController Pins)? _open;

    public int MaxTransferBytes => Ft232HLinkSettings.LongestWriteBytes;

    public string NameOf(int select) => $"FT232H pin {Ft232HLinkSettings.FirstSelectPin + select}";

    // The library leaves its own selects floating until their first transfer, so they are driven as plain pins.
    public SpiDevice Open(int select)
    {
        var (_, shifter, pins) = _open ??= Connect();
        var pin = Ft232HLinkSettings.FirstSelectPin + select;

        // One that a failed transfer left low stays low, since raising it would latch half a chain.
        if (!pins.IsPinOpen(pin))
        {
            pins.OpenPin(pin, PinMode.Output, PinValue.High);
        }

        return new SelectedDevice(shifter, pins, pin);
    }

    public GpioController OpenGpio() => (_open ??= Connect()).Pins;

    public void Close()
    {
        (var open, _open) = (_open, null);
        if (open is var (adapter, shifter, pins))
        {
            using (adapter)
            using (shifter)
            {
                pins.Dispose();
            }
        }
    }

    private (Ft232HDevice, SpiDevice, GpioController) Connect()
    {
        var adapter = new BareAdapter(Find());
        try
        {
            // SPI comes first, since setting it up releases every pin.
            var shifter = adapter.OpenShifter(settings.RequestedClockHz);
            return (adapter, shifter, adapter.OpenPins());
        }
        catch
        {
            adapter.Dispose();
            throw;
        }
    }

    private Ft232HDevice Find()
    {
        List<Ft232HDevice> present;
        try
        {
            present = Ft232HDevice.GetFt232H();
        }
        catch (DllNotFoundException error)
        {
            throw new LinkException("FTDI's D2XX library (ftd2xx) is not installed; get it from FTDI, or use --simulate.", error);
        }

        var serialNumbers = string.Join(", ", present.Select(adapter => adapter.SerialNumber));
        return present.FindAll(adapter => settings.SerialNumber is null || adapter.SerialNumber == settings.SerialNumber) switch
        {
            [var only] => only,
            _ when present.Count == 0 => throw new LinkException(
                "no FT232H is plugged in; on Linux, also unload the ftdi_sio module, which hides it."
            ),
            _ => throw new LinkException($"\"serialNumber\" must pick out one FT232H; those plugged in are: {serialNumbers}."),
        };
    }

    /// <summary>The adapter without the library's pin reservations, which claim pin 3 whatever the select is.</summary>
    private sealed class BareAdapter(Ft232HDevice found) : Ft232HDevice(found)
    {
        private const int NoSelect = -1;

        public SpiDevice OpenShifter(int clockHz)
        {
            // The library insists on a select at first, but drives none once it is taken away.
            var connection = new SpiConnectionSettings(0, Ft232HLinkSettings.FirstSelectPin) { ClockFrequency = clockHz };
            var shifter = CreateSimpleSpiDevice(connection, []);
            connection.ChipSelectLine = NoSelect;
            return shifter;
        }

        public GpioController OpenPins() => new(new GlitchFreeDriver(TryCreateBestGpioDriver()!));
    }

    private sealed class SelectedDevice(SpiDevice shifter, GpioController pins, int pin) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => shifter.ConnectionSettings;

        public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            pins.Write(pin, PinValue.Low);
            shifter.Write(buffer);
            pins.Write(pin, PinValue.High);
        }

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            pins.Write(pin, PinValue.Low);
            shifter.TransferFullDuplex(writeBuffer, readBuffer);
            pins.Write(pin, PinValue.High);
        }
    }

    /// <summary>Pins that have their first level before they become outputs. The library's order pulses an idle select low.</summary>
    private sealed class GlitchFreeDriver(GpioDriver driver) : GpioDriver
    {
        private readonly GpioController _pins = new(driver);

        protected override int PinCount => _pins.PinCount;

        protected override void OpenPin(int pinNumber) => _pins.OpenPin(pinNumber);

        protected override void ClosePin(int pinNumber) => _pins.ClosePin(pinNumber);

        protected override void SetPinMode(int pinNumber, PinMode mode) => _pins.SetPinMode(pinNumber, mode);

        protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
        {
            GpioOutputs.WriteInAnyMode(driver, pinNumber, initialValue);
            SetPinMode(pinNumber, mode);
        }

        protected override PinMode GetPinMode(int pinNumber) => _pins.GetPinMode(pinNumber);

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => _pins.IsPinModeSupported(pinNumber, mode);

        protected override PinValue Read(int pinNumber) => _pins.Read(pinNumber);

        protected override void Write(int pinNumber, PinValue value) => _pins.Write(pinNumber, value);

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }
}
