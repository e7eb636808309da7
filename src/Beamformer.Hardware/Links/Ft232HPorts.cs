using System.Device.Gpio;
using System.Device.Spi;
using Beamformer.Hardware.Settings;
using Iot.Device.Ft232H;

namespace Beamformer.Hardware.Links;

/// <summary>An FT232H, through FTDI's D2XX library.</summary>
internal sealed class Ft232HPorts(Ft232HLinkSettings settings) : ISpiPorts
{
    public const int LongestWriteBytes = 65532;

    private Ft232HDevice? _adapter;

    public int MaxTransferBytes => LongestWriteBytes;

    private Ft232HDevice Adapter => _adapter ??= Find();

    public string NameOf(int select) => $"FT232H pin {Ft232HLinkSettings.FirstSelectPin + select}";

    public SpiDevice Open(int select) =>
        Adapter.CreateSpiDevice(new SpiConnectionSettings(0, Ft232HLinkSettings.FirstSelectPin + select) { ClockFrequency = settings.RequestedClockHz });

    public GpioController OpenGpio() => Adapter.CreateGpioController();

    public void Close()
    {
        (var adapter, _adapter) = (_adapter, null);
        adapter?.Dispose();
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
            _ when present.Count == 0 => throw new LinkException("no FT232H is plugged in; on Linux, also unload the ftdi_sio module, which hides it."),
            _ => throw new LinkException($"\"serialNumber\" must pick out one FT232H; those plugged in are: {serialNumbers}."),
        };
    }
}
