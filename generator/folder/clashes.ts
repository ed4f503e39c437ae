import type { Target } from "../../targets/target.ts";

/** Headers of Arduino's cores and bundled libraries. Case does not count, as on Windows and macOS. */
const ARDUINO_HEADERS =
  "binary client common eeprom esp fs hardwareserial hardwareserial_private hid interrupts ipaddress itoa new pgmspace " +
  "pins_arduino pluggableusb print printable ringbuffer server softwareserial spi stream tone uart udp usbapi usbcore " +
  "usbdesc variant wcharacter winterrupts wire wiring_private wmath wprogram wstring";

/** Zephyr's own options of one word, and those of two that a codec might be named for. */
const ZEPHYR_OPTIONS =
  "adc arc arch arm arm64 audio base64 bbram board bt can charger coap comparator console counter coverage cpp crc " +
  "crypto dac dai debug display dma dsp edac eeprom emul espi events flash fpga fpu gnss gpio hwinfo i2c i2s i3c " +
  "ieee802154 input ipm led log lora lorawan lvgl lwm2m lz4 mbedtls mbox mcumgr mdio mmu modbus modem mpu nanopb " +
  "networking nvs pcie pinctrl pm poll printk pwm reboot regulator reset riscv rtc rtio sdhc sensor serial settings " +
  "shell smbus smp soc spi stats test tracing usb userspace video w1 watchdog wifi x86 xip xtensa zbus ztest " +
  "bt_mesh file_system flash_map net_ipv4 net_ipv6 net_tcp net_udp ring_buffer stream_flash";

/** These are too natural a name to refuse. Their folders get another option, as any stored folder's clash does. */
const EVERYDAY = ["modem", "sensor", "test", "wifi"];

function isListed(name: string, list: string): boolean {
  return list.split(" ").includes(name.toLowerCase());
}

/** The folder's Kconfig option, after CONFIG_. */
export function zephyrOption(name: string): string {
  return `${name}${isListed(name, ZEPHYR_OPTIONS) ? "_codec" : ""}`.toUpperCase();
}

/** Why a new folder of this name would not build everywhere that it is meant to. */
export function nameClash(name: string, { language, vector }: Target): string | undefined {
  if (language !== "c") return undefined;
  const say = (cause: string, other: string = `${name}_fec`): string =>
    `the name ${JSON.stringify(name)} ${cause}. Choose another, such as ${other}.`;
  if (`${name}_`.includes("__")) {
    const other = name.replace(/_+/g, "_").replace(/_$/, "");
    return say(`gives ${name}_encode, and C++ reserves identifiers with a double underscore`, other);
  }
  if (vector !== undefined) return undefined;
  if (isListed(name, ARDUINO_HEADERS))
    return say(`gives ${name}.h, which clashes with one of Arduino's headers`);
  if (isListed(name, ZEPHYR_OPTIONS) && !EVERYDAY.includes(name.toLowerCase()))
    return say(`gives CONFIG_${name.toUpperCase()}, which is one of Zephyr's own options`);
  return undefined;
}

const NUMBER = "(0|[1-9]\\d*)";
const LABEL = `(${NUMBER}|\\d*[A-Za-z-][\\dA-Za-z-]*)`;
/** Semantic Versioning 2.0.0. */
const SEMANTIC = new RegExp(
  `^${NUMBER}(\\.${NUMBER}){2}(-${LABEL}(\\.${LABEL})*)?(\\+[\\dA-Za-z-]+(\\.[\\dA-Za-z-]+)*)?$`,
);

export function versionClash(version: string | undefined): string | undefined {
  if (version === undefined || SEMANTIC.test(version)) return undefined;
  return (
    `--library-version ${JSON.stringify(version)} is not a semantic version, which Arduino, PlatformIO and ESP-IDF require. ` +
    "Give three numbers with no leading zeros, such as 2026.1.5 or 1.2.0-rc.1."
  );
}
