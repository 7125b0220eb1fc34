import { defineConfig } from 'standin'
import { accountPoint } from './extension-points/account'
import { catalogPoint } from './extension-points/catalog'
import { checkoutPoint } from './extension-points/checkout'
import { checkoutValidatePoint } from './extension-points/checkout-validate'
import { homePoint } from './extension-points/home'
import { loginPoint } from './extension-points/login'
import { orderPlacedPoint } from './extension-points/order-placed'
import { productPoint } from './extension-points/product'
import { productAsidePoint } from './extension-points/product-aside'
import { siteBannerPoint } from './extension-points/site-banner'
import { siteFooterPoint } from './extension-points/site-footer'
import { siteHeaderPoint } from './extension-points/site-header'
import { siteThemePoint } from './extension-points/site-theme'
import { components } from './shop/exported-components'
import { services } from './shop/exported-services'
import { seed } from './shop/seed'
import { signedInCustomer } from './shop/session'

export default defineConfig({
  points: [
    homePoint,
    loginPoint,
    catalogPoint,
    productPoint,
    checkoutPoint,
    accountPoint,
    siteThemePoint,
    siteBannerPoint,
    siteHeaderPoint,
    siteFooterPoint,
    productAsidePoint,
    checkoutValidatePoint,
    orderPlacedPoint,
  ],
  services,
  components,
  visitor: ({ tenant }) => signedInCustomer(tenant),
  unknownHost: 'not-found',
  seed,
})
